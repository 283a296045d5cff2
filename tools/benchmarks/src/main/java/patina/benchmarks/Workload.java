package patina.benchmarks;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import patina.host.Container;
import patina.host.Installation;
import patina.host.Plugins;

/** Times one case through the real bundles. {@code tools/benchmarks/run} lists the cases and turns times into ratios. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SampleTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(
        value = 1,
        jvmArgsAppend = {
            "-XX:+UseSerialGC",
            "-Xmn128m",
            "-Xms256m",
            "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED",
            "-Dguice_bytecode_gen_option=DISABLED",
            "-Dorg.slf4j.simpleLogger.defaultLogLevel=off"
        })
// For the first seconds the JIT compiler takes a core from the work.
@Warmup(iterations = 1, time = 6)
@Measurement(iterations = 2, time = 2)
public class Workload {
    /** The task, the component, the setup, the number of frames and any settings, with spaces between them. */
    @Param("forward fft-exact line:80x128 1")
    public String spec = "";

    private Runnable work = () -> {};

    /** Builds the case. Its memory goes with the forked process. */
    @org.openjdk.jmh.annotations.Setup
    public void build() throws IOException {
        Installation installation = Installation.own();
        Container container = new Container(installation);
        container.load(Installation.jars(installation.plugins()));
        work = Cases.build(new Plugins(container), List.of(spec.split(" ")));
    }

    /** Runs it once. */
    @Benchmark
    public void run() {
        work.run();
    }
}
