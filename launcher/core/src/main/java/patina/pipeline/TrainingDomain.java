package patina.pipeline;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import patina.engine.Instrument;
import patina.engine.Objections;
import patina.engine.Problem;
import patina.engine.SparseMatrix;
import patina.spi.Element;
import patina.spi.Feature;
import patina.spi.Medium;
import patina.spi.PlanarSensor;
import patina.spi.PointSensor;
import patina.spi.Position;
import patina.spi.Setup;
import patina.spi.TimeAxis;
import patina.spi.Transducer;
import patina.spi.Waves;

/** Compares a setup with the one that weights were trained for. Lengths count in pixels, so any scale is the same. */
final class TrainingDomain {
    private static final double COARSEST_SAMPLING = 1.5;

    private TrainingDomain() {}

    /** Tells whether the weights can mean anything for the setup at all. */
    static boolean sameKind(Setup trained, Setup setup) {
        return trained.grid().dimensions() == setup.grid().dimensions()
                && (trained.sensor().kind().equals(setup.sensor().kind())
                        || order(trained, setup).isPresent());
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
                        "they are for other dead channels or another response, band or width"))
                .or(() -> Objections.unless(
                        order(trained, setup).isPresent() || sameLayout(trained, setup),
                        "they are for a " + trained.sensor() + " on " + trained.grid()))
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

    /** Returns the problem as the weights know it: their order of detectors, their distance per sample and their time zero. */
    static Problem arranged(Setup trained, Problem problem) {
        Setup setup = problem.setup();
        // A spike must go before resampling spreads it. Weights that never met blanking keep the model that they know.
        Setup.Builder arranged =
                setup.toBuilder().blankedSamples(trained.blankedSamples() == 0 ? 0 : setup.blankedSamples());
        Problem result = problem.derived(
                arranged.build(),
                manager -> Instrument.conditioning(
                        setup.without(EnumSet.complementOf(EnumSet.of(Feature.BLANKED_SAMPLES))), manager));
        List<Integer> order = order(trained, setup).orElse(List.of());
        if (!order.isEmpty()) {
            List<Position> places = setup.sensor().positions(setup.grid());
            arranged.sensor(PointSensor.of(order.stream().map(places::get).toList()))
                    .placement(setup.placement())
                    .elements(order.stream().map(setup.elements()::get).toList())
                    .deadChannels(
                            setup.deadChannels().stream().map(order::indexOf).toList());
            result = result.derived(arranged.build(), manager -> SparseMatrix.of(
                            order.size(), order.size(), (d, row) -> row.add(order.get(d), 1))
                    .asMap());
        }
        int blanked = result.setup().blankedSamples();
        return time(trained, setup)
                .map(time -> arranged.time(time)
                        .blankedSamples(
                                blanked == 0
                                        ? 0
                                        : (int) Math.max(0, setup.time().timeOf(blanked) / time.dt() + time.timeZero()))
                        .build())
                .map(result::resampled)
                .orElse(result);
    }

    private static Optional<TimeAxis> time(Setup trained, Setup setup) {
        double stretch = trained.courant() / setup.courant();
        double timeZero = trained.time().timeZero();
        if (Math.abs(stretch - 1) < 1e-4 && timeZero == setup.time().timeZero()) {
            return Optional.empty();
        }
        double dt = setup.time().dt() * stretch;
        int samples = Math.max(1, (int) (setup.time().end() / dt + timeZero + 1e-6) + 1);
        return Optional.of(TimeAxis.of(samples, dt).withTimeZero(timeZero));
    }

    /** Returns, if the setup lists the trained detectors in another order, which of its own each of those is. */
    private static Optional<List<Integer>> order(Setup trained, Setup setup) {
        if (trained.sensor() instanceof PlanarSensor
                || !Arrays.equals(trained.sensor().shape(), setup.sensor().shape())
                || !Arrays.equals(trained.grid().shape(), setup.grid().shape())) {
            return Optional.empty();
        }
        List<Position> own = setup.sensor().positions(setup.grid());
        double scale = setup.grid().pixel() / trained.grid().pixel();
        List<Integer> order = trained.sensor().positions(trained.grid()).stream()
                .flatMap(known -> IntStream.range(0, own.size())
                        .filter(d -> own.get(d).distanceTo(known.times(scale))
                                < 0.05 * setup.grid().pixel())
                        .limit(1)
                        .boxed())
                .distinct()
                .toList();
        boolean moved = IntStream.range(0, order.size()).anyMatch(d -> order.get(d) != d);
        return order.size() == own.size() && moved ? Optional.of(order) : Optional.empty();
    }

    private static boolean sameMedium(Setup trained, Setup setup) {
        Medium a = trained.medium();
        Medium b = setup.medium();
        return (a.isIdeal() && b.isIdeal())
                || (Arrays.equals(a.soundSpeeds().values(), b.soundSpeeds().values())
                        && Arrays.equals(a.densities().values(), b.densities().values())
                        && a.alphaCoefficient() == b.alphaCoefficient()
                        && a.alphaPower() == b.alphaPower()
                        && a.couplant().equals(b.couplant()));
    }

    private static boolean sameDetectors(Setup trained, Setup setup) {
        Function<Setup, Optional<Transducer>> response =
                each -> each.transducer().map(Transducer::withoutPhase);
        Function<Setup, Set<Double>> widths =
                each -> each.elements().stream().map(Element::width).collect(Collectors.toSet());
        return trained.deadChannels().equals(setup.deadChannels())
                && response.apply(trained).equals(response.apply(setup))
                && trained.passBand().equals(setup.passBand())
                && widths.apply(trained).equals(widths.apply(setup));
    }

    /** A line or plane is the same at any length if it keeps its pitch and covers the image alike; other sensors must match. */
    private static boolean sameLayout(Setup trained, Setup setup) {
        if (trained.sensor() instanceof PlanarSensor a && setup.sensor() instanceof PlanarSensor b) {
            return IntStream.range(0, a.shape().length).allMatch(axis -> {
                double pitches = b.pitch(axis)
                        / setup.grid().pixel()
                        / (a.pitch(axis) / trained.grid().pixel());
                double cover = pitches
                        * b.shape()[axis]
                        / a.shape()[axis]
                        * trained.grid().size(axis + 1)
                        / setup.grid().size(axis + 1);
                return Math.abs(pitches - 1) < 0.01 && Math.abs(cover - 1) < 0.05;
            });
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
