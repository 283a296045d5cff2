package patina.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import me.tongfei.progressbar.ProgressBar;
import patina.engine.Torch;
import patina.host.Run;
import patina.host.Selection;
import patina.services.Noise;
import patina.spi.FloatArray;
import patina.spi.Option;
import patina.spi.Setup;
import patina.spi.Waves;
import patina.spi.io.DataWriter;
import patina.spi.io.Output;
import patina.spi.io.StoredArray;

/** Turns a file of images into a file of data. */
final class SimulateCommand {
    static final Command COMMAND = new Command(
            "simulate",
            "P0[:NAME] -o DATA",
            "Simulate the data of an initial pressure",
            1,
            1,
            Flag.of(List.of(
                    List.of(Flag.OUTPUT, Flag.FORWARD, Flag.SET, Flag.SNR, Flag.NOISE, Flag.SEED, Flag.FRAMES),
                    Flag.GEOMETRY)),
            SimulateCommand::run);

    private SimulateCommand() {}

    /** Returns the components for a simulation: the simulator, unless the user or the kind of waves asks for another. */
    static Selection selection(Arguments arguments, Setup setup) {
        return arguments.withDefault(Flag.FORWARD, simulator(setup)).selection();
    }

    static String simulator(Setup setup) {
        return setup.waves() == Waves.GRID ? "kspace" : Selection.AUTO;
    }

    private static void run(Arguments flags, Session session) throws IOException {
        Path file = flags.path(Flag.OUTPUT);
        DataWriter writer = Outputs.writerFor(file, flags, session.plugins());
        UnaryOperator<FloatArray> noise = noise(flags);
        try (InputFile input = new InputFile(flags.operands().get(0), session.plugins())) {
            StoredArray images = input.pick("p0", "image");
            SetupFlags setupFlags = new SetupFlags(FileDefaults.of(input, Optional.empty(), flags), session);
            Frames frames = new Frames(
                    input,
                    images,
                    IntStream.range(0, images.shape().length).boxed().toList(),
                    setupFlags.sensorFlags.isVolume() ? 3 : 2,
                    flags);
            Setup setup = setupFlags.forImage(frames.frameShape());
            session.note(setup.toString());
            try (Run run = Run.simulation(session.plugins(), setup, selection(flags, setup), session::note)) {
                Output output = Output.of(file.getFileName().toString(), Output.Content.DATA, setup)
                        .withStack(frames.stack())
                        .withProvenance(Outputs.provenance(flags, setup, run.architecture(), Optional.empty()));
                Outputs.write(file, writer, output, sink -> {
                    try (ProgressBar bar = session.progress("Simulating", 0, frames.size())) {
                        frames.forEachBatch(0, Torch.threads(), batch -> {
                            FloatArray data = run.simulate(FloatArray.stack(batch));
                            for (int i = 0; i < batch.size(); i++) {
                                sink.add(noise.apply(data.frame(i)));
                                bar.step();
                            }
                        });
                    }
                });
                session.print(file + ": " + FloatArray.describe(output.shape()));
            }
        }
    }

    private static UnaryOperator<FloatArray> noise(Arguments arguments) {
        arguments.refuseBoth(Flag.SNR, Flag.NOISE);
        SplittableRandom random =
                new SplittableRandom(arguments.integer(Flag.SEED, 0).orElse(0));
        Optional<Double> snr = arguments.number(Flag.SNR);
        Optional<Double> fraction =
                arguments.text(Flag.NOISE).map(Option.number(Flag.NOISE.toString(), 0, 0, 100, "")::parse);
        return frame -> snr.map(decibels -> Noise.atSnr(frame, decibels, random))
                .or(() -> fraction.map(part -> Noise.ofPeak(frame, part, random)))
                .orElse(frame);
    }
}
