package patina.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import patina.storage.Shell;

/** Many scans at once, on this machine and through a real Slurm. */
class StudyIT extends Driven {
    private static final String ODD = "=it's a \"scan\" $(touch pwned) <b>";
    private static final String FLAGS = " --solver direct" + Cli.LINE;

    /** Writes so many scans, of which one is damaged and one has an odd name. */
    private void scans(int count) throws IOException {
        Files.createDirectory(file("scans"));
        for (int i = 0; i < count - 1; i++) {
            cli.save("scans/" + (i == 0 ? ODD : "scan" + i) + ".npy", Samples.gaussian(48, 24, 9 + i % 23, i % 24, 2));
        }
        Files.write(file("scans/damaged.npy"), Npy.header("48, 24"));
        Files.writeString(file("scans/notes.txt"), "not a scan");
    }

    private long outputs(String folder) {
        return Stream.of(Objects.requireNonNullElse(file(folder).toFile().list(), new String[0]))
                .filter(name -> name.endsWith(".h5"))
                .count();
    }

    private void assertSameImages(String first, String second, int count) throws IOException {
        cli.python(
                """
   import glob, os
   names = [os.path.basename(path) for path in glob.glob('%s/*.h5')]
   assert len(names) == %d, len(names)
   for name in names:
       np.testing.assert_array_equal(h5py.File('%s/' + name)['image'], h5py.File('%s/' + name)['image'])
   """
                        .formatted(first, count, first, second));
    }

    @Tag(Cli.FULL)
    @Test
    void aStudyThatIsKilledHalfWayEndsAsAnUnbrokenOneDoes() throws IOException {
        scans(200);
        Process killed = cli.process(Cli.HOME, "study scans -o broken --threads 2" + FLAGS)
                .start();
        Browser.until("half of the scans", () -> outputs("broken") >= 100);
        killed.descendants().forEach(ProcessHandle::destroyForcibly);
        killed.destroyForcibly().onExit().join();

        Cli.Result resumed = cli.run("study @scans -o @broken" + FLAGS);
        assertThat(resumed.exit()).isEqualTo(2);
        assertThat(resumed.out()).contains("199 of 200 scans are done");
        assertThat(resumed.err())
                .containsPattern("\n(\\d?\\d|10\\d) of 200 scans are to be done")
                .contains("1 scan is not done", "damaged.npy: ", "cut short");
        cli.run("study @scans -o @whole --workers 1" + FLAGS);
        assertSameImages("broken", "whole", 199);
        assertThat(stored(file("broken/" + ODD + ".h5"), "hdf5", "/image").values())
                .isEqualTo(cli.array("reconstruct {}" + FLAGS, file("scans/" + ODD + ".npy"))
                        .values());

        assertThat(file("broken").toFile().list()).hasSize(199 + 3);
        assertThat(Files.readAllLines(file("broken/study.csv")))
                .hasSize(201)
                .anyMatch(line -> line.startsWith("\"'=it's a \"\"scan\"\""))
                .anyMatch(line -> line.startsWith("damaged.npy,failed"));
        assertThat(Files.readString(file("broken/report.html")))
                .contains("Not done: damaged.npy", "&lt;b&gt;.npy", "residual", "data:image/png")
                .doesNotContain("<b>.npy");
    }

    @Test
    void aSecondRunDoesOnlyWhatChanged() throws IOException {
        scans(5);
        Files.delete(file("scans/damaged.npy"));
        Files.copy(Cli.RESOURCES.resolve("formats/1/best.safetensors"), file("weights.safetensors"));
        String study = "study @scans -o @out --threads 1 --workers 1 --weights @weights.safetensors" + Cli.LINE;
        cli.ok(study);
        Files.setLastModifiedTime(file("scans/scan1.npy"), FileTime.fromMillis(1000));
        assertThat(cli.ok(study).err()).contains("0 of 4");
        cli.save("scans/scan1.npy", Samples.gaussian(48, 24, 30, 3, 2));
        Files.delete(file("out/scan2.h5"));
        assertThat(cli.ok(study).err()).contains("2 of 4");
        assertThat(cli.run(study + " --merge --blank 2").out()).contains("0 of 4 scans are done");
        assertThat(cli.ok(study + " --merge").out()).contains("4 of 4 scans are done");
        Files.copy(
                Cli.RESOURCES.resolve("formats/1/last.safetensors"),
                file("weights.safetensors"),
                StandardCopyOption.REPLACE_EXISTING);
        assertThat(cli.ok(study).err()).contains("4 of 4");
    }

    /** The signal is the one that a fault in native code raises. */
    @Tag(Cli.FULL)
    @Test
    void aCrashCostsOneScan() throws IOException {
        scans(40);
        Files.delete(file("scans/damaged.npy"));
        Process study = cli.process(
                        Cli.HOME, "study scans -o out --threads 1 --solver tv --set iterations=100" + Cli.LINE)
                .redirectError(file("said").toFile())
                .start();
        Browser.until("the first scan", () -> outputs("out") > 0);
        Cli.finish(cli.shell(
                "kill -SEGV " + study.children().findFirst().orElseThrow().pid()));
        assertThat(study.onExit().join().exitValue()).isEqualTo(2);
        assertThat(Files.readString(file("said")))
                .contains("1 scan is not done")
                .containsPattern("\\.npy: Its process ended with ");
    }

    @Test
    void scansAreUnmixedWhereAskedAndClashesAreRefused() throws IOException {
        OxygenIT.scan(cli, "arc");
        cli.ok("study @scan.h5 -o @out --solver direct --pixel 1e-4 --unmix");
        assertThat(stored(file("out/scan.unmixed.h5"), "hdf5", "/so2").values()[32 * 64 + 30])
                .isCloseTo(0.7f, within(0.02f));
        Files.copy(file("clean.npy"), file("scan.npy"));
        assertThat(cli.run("study @scan.h5 @scan.npy -o @out").err()).contains("would both give scan.h5");
        assertThat(cli.run("study @scan.h5 -o {}", cli.folder).err()).contains("holds scans");
    }

    @Test
    void aDataSetIsTheSameHoweverItIsSplit() throws IOException {
        String dataset = "dataset --synthetic 30 --shapes 9 --unrefined 0.3 --size 12x16 --seed 4 -o ";
        cli.ok(dataset + "@whole.h5");
        for (int parts : new int[] {2, 5}) {
            String split = dataset + "@split.h5 --parts " + parts;
            for (int part = 1; part < parts; part++) {
                cli.ok(split + " --part " + part);
            }
            cli.ok(split.replace("--seed 4", "--seed 5") + " --part 0");
            assertThat(cli.run(split + " --merge").err()).contains("The parts [0]");
            cli.ok(split + " --part 0");
            cli.ok(split + " --merge");
            assertSameSets();
        }
    }

    private void assertSameSets() throws IOException {
        cli.python(
                """
   for name in [split + array for split in ('training', 'validation', 'test') for array in ('/p0', '/data')]:
       np.testing.assert_array_equal(h5py.File('split.h5')[name], h5py.File('whole.h5')[name])
   """);
    }

    /** Only the partition that a site option names is up, so the jobs run only if that is passed on. */
    @Tag(Cli.FULL)
    @Test
    void slurmRunsAStudyAndASecondCallFinishesACancelledTask() throws IOException {
        Stream.of("slurmctld", "slurmd", "sbatch", "munged", "unshare", "ip").forEach(Cli::tool);
        scans(200);
        String dataset = "dataset --synthetic 30 --size 12x16 -o ";
        String script =
                """
   study() { patina study scans -o 'out 100%%' --slurm --parts 4 --slurm-option=--partition=short %s "$@"; }
   study --slurm-option=--begin=now+3 > first
   scancel "$(cut -d ' ' -f 2 first)_3"
   while [ -n "$(squeue -h)" ]; do sleep 0.5; done
   cp 'out 100%%/study.csv' first.csv
   if study --wait > second 2> said; then exit 1; fi
   patina %s split.h5 --slurm --parts 2 --slurm-option=--partition=short --wait
   """
                        .formatted(FLAGS, dataset);
        Cli.Result result = Cli.finish(cli.shell(Shell.command(List.of(
                "timeout",
                "--signal=KILL",
                "240",
                "sh",
                Cli.RESOURCES.resolve("slurm/cluster").toString(),
                script))));
        assertThat(result.exit()).as(result.err()).isZero();

        assertThat(Files.readAllLines(file("first.csv")))
                .filteredOn(line -> line.contains(",missing,"))
                .hasSize(50);
        // The part with the damaged scan runs again too.
        assertThat(Files.readString(file("second"))).contains("has 2 parts", "199 of 200 scans are done");
        assertThat(Files.readString(file("said"))).contains("damaged.npy");
        assertThat(file("pwned")).doesNotExist();
        cli.run("study @scans -o @here" + FLAGS);
        assertSameImages("out 100%", "here", 199);
        cli.ok(dataset + "@whole.h5");
        assertSameSets();
    }
}
