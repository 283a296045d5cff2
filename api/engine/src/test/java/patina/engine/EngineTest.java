package patina.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import ai.djl.util.Utils;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import patina.spi.TimeAxis;

class EngineTest {
    @Test
    void telemetryIsOffInTheTestProcess() {
        assertThat(Utils.isOfflineMode()).isTrue();
        assertThat(System.getProperty("OPT_OUT_TRACKING")).isEqualTo("true");
    }

    @Test
    void theEngineSetsBothSwitchesBeforeItLoadsDjl(@TempDir Path folder) throws Exception {
        Path probe = Files.writeString(
                folder.resolve("Probe.java"),
                """
                class Probe {
                    public static void main(String[] args) {
                        patina.engine.Torch.threads();
                        System.out.print(System.getProperty("ai.djl.offline") + System.getProperty("OPT_OUT_TRACKING"));
                    }
                }
                """);
        ProcessBuilder builder = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                probe.toString());
        builder.environment().putAll(Map.of("DJL_OFFLINE", "true", "OPT_OUT_TRACKING", "true"));
        assertThat(builder.start().getInputStream()).hasContent("truetrue");
    }

    @Test
    void aScalarFactorSurvivesAGarbageCollectionBeforeTheBackwardPass() throws InterruptedException {
        try (NDManager manager = Torch.newManager();
                Tape tape = Tape.open(manager)) {
            NDList x = tape.watch(new NDList(manager.ones(new Shape(2))));
            NDArray y = Scope.array(x.head(), () -> x.head().mul(3.0));
            System.gc();
            Thread.sleep(200);
            List<ByteBuffer> reused = Stream.generate(
                            () -> ByteBuffer.allocateDirect(8).putDouble(-1))
                    .limit(1000)
                    .toList();
            NDList gradient = Tape.zerosLike(x);
            tape.addGradients(new NDList(y), new NDList(y.onesLike()), x, gradient);
            assertThat(Tensors.toArray(gradient.head()).values())
                    .as("after %d new buffers", reused.size())
                    .containsExactly(3, 3);
        }
    }

    /** The gradient of {@code sum(2 (2 x^2))} is {@code 8 x}. */
    @Test
    void gradientsPassThroughAChainOfOperatorsInPlainJava() {
        UnaryOperator<NDArray> doubling = x -> Tensors.mapFrames(x, new int[] {1}, (in, out) -> out[0] = 2 * in[0]);
        LinearMap operator = LinearMap.of(doubling, doubling);
        try (NDManager manager = Torch.newManager();
                Tape tape = Tape.open(manager)) {
            NDList x = tape.watch(new NDList(Tensors.table(manager, i -> 3, 1, 1)));
            NDArray y = Tape.apply(operator, Tape.apply(operator, x.head().square()));
            NDList gradient = Tape.zerosLike(x);
            tape.addGradients(new NDList(y), new NDList(y.onesLike()), x, gradient);
            assertThat(Tensors.toArray(gradient.head()).values()).containsExactly(24);
        }
    }

    @Test
    void resamplingFollowsASlowWaveAndRemovesOneAboveTheNewNyquistFrequency() {
        try (NDManager manager = Torch.newManager()) {
            NDArray fine = Tensors.table(manager, n -> Math.cos(0.3 * n) + Math.cos(2.8 * n), 1, 200, 1);
            float[] coarse = Tensors.toArray(Sinc.resample(TimeAxis.of(200, 1), TimeAxis.of(70, 2.5), 1)
                            .apply(fine))
                    .values();
            IntStream.range(0, 70)
                    .forEach(n -> assertThat((double) coarse[n]).isCloseTo(Math.cos(0.75 * n), within(5e-3)));
        }
    }
}
