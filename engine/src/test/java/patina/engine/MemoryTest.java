package patina.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MemoryTest {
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
