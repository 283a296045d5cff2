package patina.host;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import patina.engine.Objections;
import patina.spi.Medium;
import patina.spi.PlanarSensor;
import patina.spi.Position;
import patina.spi.Setup;
import patina.spi.TimeAxis;
import patina.spi.Waves;

/** Compares a setup with the one that weights were trained for. Lengths count in pixels, so any scale is the same. */
final class Envelope {
    private static final double COARSEST_SAMPLING = 1.5;

    private Envelope() {}

    /** Tells whether the weights can mean anything for the setup at all. */
    static boolean sameKind(Setup trained, Setup setup) {
        return trained.sensor().kind().equals(setup.sensor().kind());
    }

    /** Returns the first way in which the setup lies outside what the weights know. */
    static Optional<String> departure(Setup trained, Setup setup) {
        double reach =
                setup.medium().soundSpeed() * setup.time().end() / setup.grid().pixel();
        double trainedReach = trained.medium().soundSpeed()
                * trained.time().end()
                / trained.grid().pixel();
        return Objections.unless(
                        sameKind(trained, setup),
                        "they are for a " + trained.sensor().kind() + " sensor")
                .or(() -> Objections.unless(
                        trained.waves() == setup.waves(),
                        "they are for " + (trained.waves() == Waves.GRID ? "2D" : "3D") + " waves"))
                .or(() -> Objections.unless(sameMedium(trained, setup), "they are for another medium"))
                .or(() -> Objections.unless(
                        sameDetectors(trained, setup),
                        "they are for other dead channels or another frequency response"))
                .or(() -> Objections.unless(
                        sameLayout(trained, setup), "they are for a " + trained.sensor() + " on " + trained.grid()))
                .or(() -> Objections.unless(
                        setup.courant() <= COARSEST_SAMPLING * trained.courant(), "they need finer sampling in time"))
                .or(() -> Objections.unless(
                        setup.time().timeZero() >= Math.min(0, trained.time().timeZero()),
                        "they need a record that starts at the pulse"))
                .or(() -> Objections.unless(
                        reach
                                >= 0.65
                                        * trainedReach
                                        * setup.grid().size(0)
                                        / trained.grid().size(0),
                        "they need a longer record for this depth"));
    }

    /** Returns the setup on the time axis that the weights know: the same distance per sample, and the same time zero. */
    static Setup resampled(Setup trained, Setup setup) {
        double stretch = trained.courant() / setup.courant();
        double timeZero = trained.time().timeZero();
        if (Math.abs(stretch - 1) < 1e-4 && timeZero == setup.time().timeZero()) {
            return setup;
        }
        double dt = setup.time().dt() * stretch;
        int samples = Math.max(1, (int) (setup.time().end() / dt + timeZero + 1e-6) + 1);
        return setup.toBuilder()
                .time(TimeAxis.of(samples, dt).withTimeZero(timeZero))
                .build();
    }

    private static boolean sameMedium(Setup trained, Setup setup) {
        Medium a = trained.medium();
        Medium b = setup.medium();
        return (a.isIdeal() && b.isIdeal())
                || (Arrays.equals(a.soundSpeeds().values(), b.soundSpeeds().values())
                        && Arrays.equals(a.densities().values(), b.densities().values())
                        && a.alphaCoefficient() == b.alphaCoefficient()
                        && a.alphaPower() == b.alphaPower());
    }

    private static boolean sameDetectors(Setup trained, Setup setup) {
        Function<Setup, Optional<List<Double>>> response =
                each -> each.transducer().map(t -> List.of(t.centreFrequency(), t.bandwidth()));
        return trained.deadChannels().equals(setup.deadChannels())
                && response.apply(trained).equals(response.apply(setup));
    }

    /** A line is the same at any length if it keeps its pitch and covers the image alike; other sensors must match. */
    private static boolean sameLayout(Setup trained, Setup setup) {
        if (trained.sensor() instanceof PlanarSensor a && setup.sensor() instanceof PlanarSensor b) {
            double pitchA = a.pitch() / trained.grid().pixel();
            double pitchB = b.pitch() / setup.grid().pixel();
            double cover = b.detectors()
                    * pitchB
                    / setup.grid().size(1)
                    / (a.detectors() * pitchA / trained.grid().size(1));
            return Math.abs(pitchB / pitchA - 1) < 0.01 && Math.abs(cover - 1) < 0.05;
        }
        List<Position> a = trained.sensor().positions(trained.grid());
        List<Position> b = setup.sensor().positions(setup.grid());
        double scale = trained.grid().pixel() / setup.grid().pixel();
        return a.size() == b.size()
                && Arrays.equals(trained.grid().shape(), setup.grid().shape())
                && IntStream.range(0, a.size())
                        .allMatch(i -> a.get(i)
                                        .distanceTo(new Position(
                                                scale * b.get(i).x(),
                                                scale * b.get(i).y(),
                                                scale * b.get(i).z()))
                                < 0.05
                                        * Math.max(
                                                trained.grid().size(0),
                                                trained.grid().size(1))
                                        * trained.grid().pixel());
    }
}
