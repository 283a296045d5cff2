package patina.experiments;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import patina.embed.Choice;
import patina.host.Role;
import patina.host.Selection;
import patina.saved.Report;
import patina.saved.TextTable;
import patina.scan.Visibility;
import patina.services.Dataset;
import patina.services.Figures;
import patina.services.Noise;
import patina.services.Retinas;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Medium;
import patina.spi.PlanarSensor;
import patina.spi.PointSensor;
import patina.spi.Position;
import patina.spi.RingSensor;
import patina.spi.Sensor;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.TimeAxis;
import patina.spi.Transducer;
import patina.spi.Waves;

/** Sets a solver against {@code tv} at its best weight, on sensors of every kind, with and without model errors. */
public final class SensorBenchmark {
    private static final double PIXEL = 1e-4;
    private static final int SIDE = 128;
    private static final double SNR = 24;
    private static final int IMAGES = 16;

    /** The weights of tv that are tried are this one times powers of {@link #WEIGHT_STEP}, until neither neighbour is better. */
    private static final double FIRST_WEIGHT = 0.003;

    private static final double WEIGHT_STEP = 3;

    /** The phantoms' seeds start here, apart from those of any data set or training run. */
    private static final long HELD_OUT = 1L << 40;

    private record Case(String name, Setup setup) {}

    private SensorBenchmark() {}

    /** Writes the report and returns its table. With retinas, every fourth image is cut from their test part. */
    public static TextTable run(
            Workbench bench, Choice choice, Optional<Path> retinas, Optional<Integer> images, int seed, Path folder)
            throws IOException {
        Selection selection = Workbench.selection(choice);
        List<List<String>> rows = new ArrayList<>();
        DoubleSummaryStatistics leads = new DoubleSummaryStatistics();
        Report report = new Report("Patina: any sensor");
        for (Case each : cases()) {
            SplittableRandom random = new SplittableRandom(HELD_OUT + 31L * seed + each.name.hashCode());
            List<Dataset.Pair> clean = simulate(bench, each.setup, retinas, images.orElse(IMAGES), random);
            for (boolean errors : new boolean[] {false, true}) {
                Benchmark benchmark = new Benchmark(
                        each.name, each.setup, recorded(clean, each.setup, errors, random), Optional.of(SNR));
                Score tv = bestTv(bench, benchmark);
                Score own =
                        Score.measure(selection.name(Role.SOLVER).orElse(Selection.AUTO), benchmark, selection, bench);
                leads.accept(own.psnr() - tv.psnr());
                rows.add(List.of(
                        each.name,
                        errors ? "yes" : "no",
                        tv.solver(),
                        TextTable.number(2, tv.psnr()),
                        TextTable.number(2, own.psnr()),
                        TextTable.number(2, own.psnr() - tv.psnr()),
                        TextTable.number(2, tv.contrast()),
                        TextTable.number(2, own.contrast())));
                bench.note(String.join("  ", rows.get(rows.size() - 1)));
                if (errors) {
                    report.figure("sensor-" + rows.size() / 2, each.name, figure(bench, benchmark, tv, own));
                }
            }
        }
        rows.add(List.of("mean", "", "", "", "", TextTable.number(2, leads.getAverage()), "", ""));
        TextTable table = new TextTable(
                List.of(
                        "sensor",
                        "model errors",
                        "best lambda",
                        "tv (dB)",
                        "solver (dB)",
                        "lead (dB)",
                        "faint contrast: tv",
                        "solver"),
                rows);
        bench.write(report.table("sensors", table), folder);
        return table;
    }

    private static List<Case> cases() {
        double edge = -(SIDE - 1) / 2.0;
        List<Position> corner = IntStream.range(0, 100)
                .mapToObj(i -> i < 50
                        ? new Position(edge + 1 + 2.55 * i, edge - 2, 0)
                        : new Position(edge - 2, edge + 1 + 2.55 * (i - 50), 0))
                .map(place -> place.times(PIXEL))
                .toList();
        Transducer clinical = Transducer.gaussian(4e6, 0.7);
        return List.of(
                new Case(
                        "ring of 24; 2D",
                        setup(RingSensor.ring(24, 11e-3), Waves.GRID).build()),
                new Case(
                        "ring of 48; 3D",
                        setup(RingSensor.ring(48, 15e-3), Waves.SLICE).build()),
                new Case(
                        "ring of 256; 3D",
                        setup(RingSensor.ring(256, 20e-3), Waves.SLICE).build()),
                new Case(
                        "270 degree arc of 128; 3D; 150 % band",
                        setup(RingSensor.arc(128, 20e-3, 0.75 * Math.PI, 1.5 * Math.PI), Waves.SLICE)
                                .transducer(Transducer.gaussian(3.5e6, 1.5))
                                .build()),
                new Case(
                        "120 degree arc of 64; 3D",
                        setup(RingSensor.arc(64, 16e-3, 7 * Math.PI / 6, 2 * Math.PI / 3), Waves.SLICE)
                                .build()),
                new Case(
                        "line probe of 64; 3D; 70 % band",
                        setup(PlanarSensor.line(64, 2.5e-4), Waves.SLICE)
                                .transducer(clinical)
                                .build()),
                new Case(
                        "line of 128; 2D",
                        setup(PlanarSensor.line(SIDE, PIXEL), Waves.GRID).build()),
                new Case(
                        "L of 100; 3D",
                        setup(PointSensor.of(corner), Waves.SLICE).build()));
    }

    private static Setup.Builder setup(Sensor sensor, Waves waves) {
        Grid grid = Grid.of(PIXEL, SIDE, SIDE);
        double farthest = sensor.positions(grid).stream()
                        .mapToDouble(Position::length)
                        .max()
                        .orElseThrow()
                + 0.72 * SIDE * PIXEL;
        double dt = 40e-9;
        return Setup.builder(grid, sensor, TimeAxis.of((int) (farthest / 1500 / dt), dt), Medium.of(1500))
                .waves(waves);
    }

    private static List<Dataset.Pair> simulate(
            Workbench bench, Setup setup, Optional<Path> retinas, int count, SplittableRandom random)
            throws IOException {
        try (Painters painters = new Painters(bench.plugins(), List.of());
                PairMaker maker = new PairMaker(bench.plugins(), setup, PairMaker.FINE, Selection.NONE, bench::note)) {
            List<Retinas.Patch> cut = retinas.isPresent()
                    ? bench.plugins()
                            .require(Retinas.class)
                            .patches(retinas.get(), Dataset.Split.TEST, setup.grid(), count, random.nextLong())
                    : List.of();
            // One more than is scored, since each image's clutter is the sound of the next.
            return maker.make(IntStream.rangeClosed(0, count)
                    .mapToObj(i -> i % 4 == 1 && i <= cut.size()
                            ? cut.get(i - 1)
                            : painters.phantom(i % 2 == 0 ? "tissue" : "vessels", setup, random.nextLong()))
                    .toList());
        }
    }

    private static List<Dataset.Pair> recorded(
            List<Dataset.Pair> clean, Setup setup, boolean errors, SplittableRandom random) {
        return IntStream.range(0, clean.size() - 1)
                .mapToObj(i -> {
                    FloatArray data = clean.get(i).data();
                    FloatArray wrong =
                            errors ? ModelErrors.add(data, clean.get(i + 1).data(), setup, random) : data;
                    return new Dataset.Pair(clean.get(i).image(), Noise.atSnr(wrong, SNR, random));
                })
                .toList();
    }

    private static Score bestTv(Workbench bench, Benchmark benchmark) {
        // For a ring of few detectors, projection is many times faster than the usual model.
        Selection tv = Selection.NONE
                .with(Role.SOLVER, "tv")
                .with(Role.FORWARD, benchmark.setup().sensor() instanceof RingSensor ? "projection" : Selection.AUTO);
        Map<Integer, Score> tried = new HashMap<>();
        IntFunction<Score> at = power -> tried.computeIfAbsent(power, unused -> {
            String lambda = String.format(Locale.ROOT, "%.1g", FIRST_WEIGHT * Math.pow(WEIGHT_STEP, power));
            return Score.measure(lambda, benchmark, tv.withSettings(List.of(new Setting("lambda", lambda))), bench);
        });
        int best = 0;
        for (int step : new int[] {1, -1}) {
            while (Math.abs(best + step) <= 5
                    && at.apply(best + step).psnr() > at.apply(best).psnr() + 0.01) {
                best += step;
            }
        }
        return at.apply(best);
    }

    private static byte[] figure(Workbench bench, Benchmark benchmark, Score tv, Score own) throws IOException {
        FloatArray truth = benchmark.pairs().get(0).image();
        List<Figures.Panel> panels = List.of(
                new Figures.Panel("truth", truth),
                new Figures.Panel("tv", tv.example()),
                new Figures.Panel(own.solver(), own.example()),
                new Figures.Panel("share of edge directions that are heard", Visibility.of(benchmark.setup())));
        return bench.plugins().require(Figures.class).images(benchmark.setup(), panels, 0, 1);
    }
}
