package patina.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MemoryTest {
    @Test
    void slurmsGrantCountsWhereNothingEnforcesIt() {
        assertThat(Memory.granted(Map.of("SLURM_MEM_PER_CPU", "512", "SLURM_CPUS_ON_NODE", "4")))
                .isEqualTo(2048.0 * (1 << 20));
        assertThat(Memory.granted(Map.of("SLURM_MEM_PER_NODE", "0"))).isGreaterThan(1e20);
    }

    @Test
    void aMacsCachesCountAsFreeAndItsProgramsDoNot() {
        assertThat(
                        Memory.reclaimable(
                                "Mach Virtual Memory Statistics: (page size of 16384 bytes)\nPages free:    10.\n"
                                        + "Pages active:   500.\nPages inactive:   200.\nPages wired down:   90.\nPages purgeable:  5.\n"))
                .hasValue(215 * 16384);
        assertThat(Memory.reclaimable("")).isEmpty();
    }

    @TempDir
    Path root;

    private void write(String name, String text) throws IOException {
        Files.createDirectories(root.resolve(name).getParent());
        Files.writeString(root.resolve(name), text);
    }

    @Test
    void whatIsFreeCountsAndSoDoesALimitOnAGroupFurtherUp() throws IOException {
        write("proc/meminfo", "MemTotal:  64000000 kB\nMemAvailable:   9000000 kB\n");
        assertThat(Memory.available(root)).isEqualTo(9e6 * 1024);
        write("proc/self/cgroup", "0::/slurm/job_7/step_0/task_0\n");
        write("proc/self/status", "RssAnon:\t 1000 kB\n");
        write("sys/fs/cgroup/slurm/job_7/step_0/task_0/memory.max", "max\n");
        write("sys/fs/cgroup/slurm/job_7/memory.max", "2000000000\n");
        assertThat(Memory.available(root)).isEqualTo(2e9 - 1024_000);
    }
}
