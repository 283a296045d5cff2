package patina.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import patina.experiments.Simulation;
import patina.services.Noise;
import patina.spi.FloatArray;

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

    private static void run(Arguments arguments, Session session) throws IOException {
        Path file = arguments.path(Flag.OUTPUT);
        int[] shape = Simulation.run(
                session.bench(),
                arguments.operands().get(0),
                arguments.options(),
                arguments.choice(),
                noise(arguments),
                file);
        session.print(file + ": " + FloatArray.describe(shape));
    }

    static UnaryOperator<FloatArray> noise(Arguments arguments) {
        arguments.refuseBoth(Flag.SNR, Flag.NOISE);
        SplittableRandom random = new SplittableRandom(arguments.seed());
        Optional<Double> snr = arguments.number(Flag.SNR);
        Optional<Double> fraction = arguments.number(Flag.NOISE, 0, 100);
        return frame -> snr.map(decibels -> Noise.atSnr(frame, decibels, random))
                .or(() -> fraction.map(part -> Noise.ofPeak(frame, part, random)))
                .orElse(frame);
    }
}
