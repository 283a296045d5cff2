package patina.experiments;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import patina.host.Role;
import patina.host.Selection;
import patina.spi.InputException;
import patina.spi.Setting;

/** Chooses the options whose value is {@code best}, by the mean PSNR on images that are not reported. */
final class Tuning {
    private static final String BEST = "best";

    /** Weights of priors are relative to the data's scale, and lie within some powers of ten of this. */
    private static final double START = 2e-3;

    private static final int MOST_STEPS = 8;

    /** Less than this, in dB, is no gain. */
    private static final double LEAST_GAIN = 1e-3;

    private Tuning() {}

    /** Returns the keys that are left to be chosen. Of the options that all rows share, those count that the row's solver has. */
    static List<String> open(Workbench bench, Selection selection) {
        Stream<Setting> shared = selection.hints().stream().filter(hint -> selection
                .name(Role.SOLVER)
                .filter(name -> Role.SOLVER.sets(hint, bench.plugins().named(Role.SOLVER, name)))
                .isPresent());
        List<Setting> all = Stream.concat(shared, selection.settings().stream()).toList();
        return all.stream()
                .map(Setting::key)
                .distinct()
                .filter(key -> all.stream()
                        .filter(setting -> setting.key().equals(key))
                        .reduce((first, last) -> last)
                        .orElseThrow()
                        .value()
                        .equals(BEST))
                .toList();
    }

    /** Returns a selection with the value at which each search starts. */
    static Selection started(Workbench bench, Selection selection) {
        Selection result = new Selection(
                selection.names(),
                withoutBest(selection.settings()),
                withoutBest(selection.hints()),
                selection.weights(),
                selection.device(),
                selection.seed());
        for (String key : open(bench, selection)) {
            result = with(result, key, START);
        }
        return result;
    }

    /** Searches for one key after another: by factors of 4 while that gains, and then by 2 and by its root. */
    static Selection tuned(Workbench bench, String label, Selection selection, Benchmark validation) {
        Selection result = started(bench, selection);
        for (String key : open(bench, selection)) {
            Selection base = result;
            Map<Double, Double> tried = new HashMap<>();
            ToDoubleFunction<Double> psnr = value -> tried.computeIfAbsent(
                    rounded(value), unused -> psnr(bench, label, with(base, key, value), validation)
                            .orElse(Double.NEGATIVE_INFINITY));
            double best = START;
            for (double factor : new double[] {4, 0.25, 2, 0.5, Math.sqrt(2), Math.sqrt(0.5)}) {
                for (int step = 0;
                        step < MOST_STEPS && psnr.applyAsDouble(best * factor) > psnr.applyAsDouble(best) + LEAST_GAIN;
                        step++) {
                    best *= factor;
                }
            }
            result = with(base, key, best);
        }
        return result;
    }

    /** A value beyond the option's range has no score. */
    private static Optional<Double> psnr(Workbench bench, String label, Selection selection, Benchmark validation) {
        try {
            return Optional.of(Score.measure("Tuning " + label, validation, selection, bench)
                    .psnr());
        } catch (InputException beyond) {
            return Optional.empty();
        }
    }

    private static Selection with(Selection selection, String key, double value) {
        return new Selection(
                        selection.names(),
                        without(selection.settings(), key),
                        without(selection.hints(), key),
                        selection.weights(),
                        selection.device(),
                        selection.seed())
                .withSettings(List.of(new Setting(
                        key,
                        BigDecimal.valueOf(rounded(value)).stripTrailingZeros().toPlainString())));
    }

    private static List<Setting> without(List<Setting> settings, String key) {
        return settings.stream().filter(setting -> !setting.key().equals(key)).toList();
    }

    private static List<Setting> withoutBest(List<Setting> settings) {
        return settings.stream()
                .filter(setting -> !setting.value().equals(BEST))
                .toList();
    }

    private static double rounded(double value) {
        return BigDecimal.valueOf(value).round(new MathContext(2)).doubleValue();
    }
}
