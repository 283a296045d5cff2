package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What a study's folder holds after several calls. */
class StudyFolderIT extends Driven {
    private static final String FLAGS = " --solver direct --size 31x31 --workers 1 -o @out";

    @BeforeEach
    void makeScans() throws IOException {
        Files.createDirectory(file("scans"));
        cli.scans("for name, so2 in ('a', .5), ('b', .8): patato(f'scans/{name}.h5', vessel(so2, [[1, 1]]))");
    }

    @Tag(Cli.FULL)
    @Test
    void oldResultsAreSetAsideAndEveryScanStaysInTheTable() throws IOException {
        cli.ok("study @scans --unmix" + FLAGS);
        Files.move(file("scans/a.h5"), file("archived.h5"));
        assertThat(cli.ok("study @scans/b.h5 --unmix" + FLAGS).out()).contains("2 of 2");
        assertThat(cli.ok("study @scans/b.h5 --sound-speed 1400" + FLAGS).err()).contains("out of date", "a.h5");
        assertThat(file("out").toFile().list()).containsOnly(".study", "b.h5", "outdated", "report.html", "study.csv");
        assertThat(file("out/outdated").toFile().list()).containsOnly("a.h5", "a.unmixed.h5", "b.unmixed.h5");
        assertThat(Files.readString(file("out/study.csv")))
                .contains("a.h5,outdated", "b.h5,done", "outdated/b.unmixed.h5");
        Files.move(file("archived.h5"), file("b.h5"));
        assertThat(cli.run("study @b.h5 --sound-speed 1400" + FLAGS).err()).contains("would replace");
    }

    @Test
    void partsThatSlurmHoldsAreNotQueuedAgain() throws IOException {
        Files.writeString(
                file("sbatch"), "#!/bin/sh\necho \"$*\" >> " + file("queued") + "\nwc -l < " + file("queued") + "\n");
        Files.writeString(file("squeue"), "#!/bin/sh\ncat " + file("waiting") + "\n");
        Files.writeString(file("waiting"), "1\n");
        assertThat(file("sbatch").toFile().setExecutable(true)
                        && file("squeue").toFile().setExecutable(true))
                .isTrue();
        String call = "PATH=$PWD:$PATH patina study scans --slurm -o out";
        assertThat(Cli.finish(cli.shell(call + " --slurm-option=--quiet")).err())
                .contains("does not name its job");
        assertThat(Cli.finish(cli.shell(call + " --parts 2 --parts-at-once 1")).exit())
                .isZero();
        assertThat(Cli.finish(cli.shell(call)).err()).contains("Slurm still has job 1 ");
        assertThat(Files.readAllLines(file("queued")))
                .hasSize(2)
                .first()
                .asString()
                .contains("--array=0,1%1");
        Files.writeString(file("waiting"), "");
        assertThat(Cli.finish(cli.shell(call)).out()).contains("Job 3 has 1 parts");
    }

    @Test
    void aJobTakesTheCoresAndTheMemoryThatSlurmGivesIt() throws IOException {
        Files.writeString(file("sbatch"), "#!/bin/sh\necho 1\n");
        assertThat(file("sbatch").toFile().setExecutable(true)).isTrue();
        assertThat(Cli.finish(
                                cli.shell(
                                        """
PATH=$PWD:$PATH patina study scans --slurm -o out
sed 's/^exec/echo "$JAVA_OPTS"/' out/.study/slurm-*/part.sh | SLURM_CPUS_ON_NODE=8 SLURM_MEM_PER_CPU=500 sh
"""))
                        .out())
                .contains("-XX:MaxRAM=4000m", "--threads 8");
    }

    @Test
    void anArrayJobIsNamedEvenIfItsMergeIsRefused() throws IOException {
        Files.writeString(
                file("sbatch"), "#!/bin/sh\ncase \"$*\" in *merge.sh*) echo limit >&2; exit 1;; esac\necho 4711\n");
        assertThat(file("sbatch").toFile().setExecutable(true)).isTrue();
        assertThat(Cli.finish(cli.shell("PATH=$PWD:$PATH patina study scans --slurm -o out"))
                        .err())
                .contains("scancel 4711", "merge.sh to merge");
    }
}
