package patina.experiments;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.UnaryOperator;
import patina.embed.Choice;
import patina.engine.Torch;
import patina.options.ScanOptions;
import patina.scan.Description;
import patina.scan.Frames;
import patina.scan.InputFile;
import patina.scan.OutputFile;
import patina.scan.Provenance;
import patina.scan.SetupResolver;
import patina.spi.FloatArray;
import patina.spi.Setup;
import patina.spi.io.Output;

/** Turns a file of images into a file of what a scanner would record. */
public final class Simulation {
    private Simulation() {}

    /** Returns the shape of the array that it wrote. */
    public static int[] run(
            Workbench bench,
            String reference,
            ScanOptions options,
            Choice choice,
            UnaryOperator<FloatArray> noise,
            Path file)
            throws IOException {
        OutputFile target = bench.output(file);
        try (InputFile input = new InputFile(reference, bench.plugins())) {
            SetupResolver resolver =
                    new SetupResolver(Description.of(input, Optional.empty(), options), bench.plugins(), bench::note);
            Frames frames = Frames.ofImages(input, input.pick("p0", "image"), resolver.dimensions(), options);
            Setup setup = resolver.forImage(frames.frameShape());
            bench.note(setup.toString());
            Output output = target.describe(Output.Content.DATA, setup, frames.stack());
            try (Simulator simulator = new Simulator(bench, setup, choice)) {
                bench.monitor().progress("Simulating", 0, frames.size());
                target.write(
                        Provenance.of(bench.command(), simulator.architecture()).addedTo(output),
                        sink -> frames.forEachBatch(Torch.threads(), (first, batch) -> {
                            for (FloatArray frame : simulator.record(batch, noise)) {
                                sink.add(frame);
                            }
                            bench.monitor().progress("Simulating", first + (long) batch.size(), frames.size());
                        }));
            }
            return output.shape();
        }
    }
}
