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
    void anArrayJobIsNamedEvenIfItsMergeIsRefused() throws IOException {
        Files.writeString(
                file("sbatch"), "#!/bin/sh\ncase \"$*\" in *merge.sh*) echo limit >&2; exit 1;; esac\necho 4711\n");
        assertThat(file("sbatch").toFile().setExecutable(true)).isTrue();
        assertThat(Cli.finish(cli.shell("PATH=$PWD:$PATH patina study scans --slurm -o out"))
                        .err())
                .contains("scancel 4711", "merge.sh to merge");
    }
}
