package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import patina.spi.FloatArray;

class BadInputIT extends Driven {
    @BeforeEach
    void makeFiles() throws IOException {
        FloatArray data = Samples.gaussian(32, 16, 9, 8, 2);
        cli.save("data.npy", data);
        cli.save("row.npy", FloatArray.zeros(9));
        cli.save("nan.npy", FloatArray.generate(i -> i == 35 ? Double.NaN : 0, 32, 16));
        Files.write(file("empty.npy"), new byte[0]);
        Files.write(file("huge.npy"), Npy.header("900000, 900000"));
        Files.copy(file("data.npy"), file("named.mat"));
        Files.writeString(file("junk.safetensors"), "not weights at all");
    }

    private void assertRefused(Cli.Result result, String cause) {
        assertThat(result.err()).contains(cause).doesNotContain("\tat ");
        assertThat(result.exit()).isEqualTo(2);
        assertThat(cli.folder.toFile().list()).noneMatch(name -> name.startsWith("out") || name.contains(".part"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            @absent.npy                                   | There is no file
            @row.npy                                      | a frame has 2 axes
            @data.npy:other                               | Choose from array (32 x 16)
            @data.npy --detectors 17                      | has 17 detectors
            @nan.npy                                      | NaN at index [2, 3]
            @empty.npy                                    | it is empty
            @huge.npy                                     | cut short
            @named.mat                                    | holds the format npy
            @data.npy --solver magic                      | Choose from beamform, direct, exact-unrolled
            @data.npy --solver tv --inverse magic         | No inverse named 'magic'
            @data.npy --solver tv --primal-network magic  | No primal network named 'magic'
            @data.npy --solver tv --set lamda=1           | solver.lambda
            @data.npy --set lamda=1                       | no option 'lamda'
            @data.npy --solver tv --set iterations=-1     | a whole number from 1
            @data.npy --colour red                        | no flag --colour
            @data.npy --sound-speed 1.5                   | sound speed of 1.500
            @data.npy --pitch 300                         | in metres
            @data.npy --size 90000x90000                  | beyond the limit
            @data.npy --frames 3                          | out of range
            @data.npy --band-pass 1:7                     | in Hz
            @data.npy --forward ring-fft                  | it needs a ring sensor
            @data.npy --weights @junk.safetensors         | not a safetensors file
            @data.npy --solver mc-pd --set width=5        | do not fit
            @data.npy --solver mc-pd --sensor ring --radius 2e-3 | are for a line sensor
            """)
    void aWrongCallIsRefusedWithItsCause(String call, String cause) {
        assertRefused(cli.run("reconstruct -o @out.npy" + Cli.LINE + " " + call), cause);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            experiment large --steps 5          | 'large' has no use for --steps
            experiment scaling --size 20x20     | 'scaling' has no use for --size
            experiment scaling @data.npy        | takes no data set
            experiment table                    | takes a data set
            experiment magic                    | Choose from table, large
            dataset --synthetic 1 --patches 9   | Add --retina
            evaluate @data.npy:array --split test | names images
            """)
    void aFlagThatWouldChangeNothingIsRefused(String call, String cause) {
        assertRefused(cli.run(call + " -o @out"), cause);
    }

    @Test
    void weightsOfAnotherSolverAreRefused() {
        assertRefused(
                cli.run(
                        "reconstruct @data.npy -o @out.npy --solver lpd --weights {}" + Cli.LINE,
                        Cli.RESOURCES.resolve("formats/1/best.safetensors")),
                "for the solver 'mc-pd'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"npy", "mat", "h5", "tif", "png"})
    void aFileCutAnywhereIsRefused(String format) throws IOException {
        cli.ok("simulate @data.npy --forward fft-exact -o @whole." + format + Cli.LINE);
        byte[] whole = Files.readAllBytes(file("whole." + format));
        for (double kept : new double[] {0.001, 0.05, 0.5, 0.95}) {
            Files.write(file("cut." + format), Arrays.copyOf(whole, (int) (kept * whole.length)));
            assertRefused(
                    cli.run("reconstruct @cut." + format + " --solver direct -o @out.npy" + Cli.LINE), "cut." + format);
        }
    }

    @Test
    void aFaultInALateFrameLeavesTheEarlierOutputWhole() throws IOException {
        cli.save("stack.npy", FloatArray.generate(i -> i == 2000 * 512 - 1 ? Double.NaN : 1, 2000, 32, 16));
        Files.writeString(file("image.npy"), "earlier");
        assertRefused(cli.run("simulate @stack.npy --forward fft-exact -o @image.npy" + Cli.LINE), "[1999, 31, 15]");
        assertThat(file("image.npy")).hasContent("earlier");
    }

    @Test
    void anInputIsNeverOverwrittenEvenThroughALink() throws IOException {
        Files.createSymbolicLink(file("link.npy"), file("data.npy"));
        assertRefused(cli.run("reconstruct @data.npy:array -o @link.npy" + Cli.LINE), "never overwritten");
        assertThat(file("data.npy")).hasSameBinaryContentAs(file("named.mat"));
    }

    @Test
    void anArrayBeyondASmallHeapIsRefused() throws IOException {
        Files.write(file("sparse.npy"), Npy.header("16000, 16000"));
        try (RandomAccessFile sparse = new RandomAccessFile(file("sparse.npy").toFile(), "rw")) {
            sparse.setLength(128 + 4L * 16000 * 16000);
        }
        ProcessBuilder process = cli.process(Cli.HOME, "reconstruct @sparse.npy --size 16x16 -o @out.npy" + Cli.LINE);
        process.environment().put("JAVA_OPTS", "-Xmx512m");
        assertRefused(Cli.finish(process), "more than fits in memory");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            0  | 1   | empty
            5  | NaN | NaN
            5  | 0   | zero
            33 | 1   | longer than the record
            """)
    void aBadResponseIsRefused(int samples, String value, String cause) throws IOException {
        Files.writeString(file("irf.csv"), (value + "\n").repeat(samples));
        assertRefused(cli.run("reconstruct @data.npy --response @irf.csv -o @out.npy" + Cli.LINE), cause);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "dataset --synthetic 100000 -o @data.npy/out.h5",
                "train --solver universal -o @data.npy/out",
                "demo -o @data.npy/out",
                "reconstruct @data.npy --sound-speed auto -o @data.npy/out.npy" + Cli.LINE
            })
    void anOutputThatCannotBeWrittenIsRefusedBeforeTheWork(String call) {
        Cli.Result result = cli.run(call);
        assertRefused(result, "data.npy");
        assertThat(result.err()).doesNotContain("%", "sharpest");
    }
}
