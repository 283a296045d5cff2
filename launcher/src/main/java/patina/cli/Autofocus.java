package patina.cli;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import me.tongfei.progressbar.ProgressBar;
import patina.host.Role;
import patina.host.Run;
import patina.host.Selection;
import patina.services.Figures;
import patina.spi.FloatArray;
import patina.spi.Setup;

/** Finds the sound speed at which the direct image of a frame is sharpest. */
final class Autofocus {
    private static final int SLOWEST = 1350;
    private static final int FASTEST = 1650;
    private static final int COARSE = 15;
    private static final int FINE = 3;

    private final SortedMap<Double, Double> curve = new TreeMap<>();

    Autofocus(Setup setup, FloatArray frame, Selection chosen, Session session) {
        Selection direct =
                Selection.NONE.with(Role.INVERSE, chosen.name(Role.INVERSE).orElse(Selection.AUTO));
        try (ProgressBar bar = session.progress("Focusing", 0, (FASTEST - SLOWEST) / COARSE + 2L * COARSE / FINE - 1)) {
            DoubleConsumer measure = speed -> curve.computeIfAbsent(speed, unused -> {
                try (Run run = new Run(session.plugins(), at(setup, speed), direct, session::note)) {
                    bar.step();
                    return ImageFilters.sharpness(
                            run.invert(FloatArray.stack(List.of(frame))).frame(0));
                }
            });
            DoubleStream.iterate(SLOWEST, speed -> speed <= FASTEST, speed -> speed + COARSE)
                    .forEach(measure);
            double coarse = best();
            DoubleStream.iterate(coarse - COARSE + FINE, speed -> speed < coarse + COARSE, speed -> speed + FINE)
                    .forEach(measure);
        }
        boolean atEdge = best() <= SLOWEST || best() >= FASTEST;
        session.note(String.format(
                Locale.ROOT,
                "The image is sharpest at %.0f m/s%s.",
                best(),
                atEdge ? ", the end of the range searched, so do not trust it" : ""));
    }

    static Setup at(Setup setup, double speed) {
        return setup.toBuilder()
                .medium(setup.medium().withSoundSpeed(FloatArray.of(new float[] {(float) speed})))
                .build();
    }

    double best() {
        return Collections.max(curve.entrySet(), Map.Entry.comparingByValue()).getKey();
    }

    byte[] plot(Figures figures) throws IOException {
        Figures.Series series =
                new Figures.Series("sharpness", List.copyOf(curve.keySet()), List.copyOf(curve.values()));
        return figures.plot("sound speed (m/s)", "sharpness", Figures.Axes.LINEAR, List.of(series));
    }
}
