package patina.viewer;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import patina.embed.Choice;
import patina.embed.Plan;
import patina.options.Field;
import patina.spi.FloatArray;
import patina.spi.Medium;
import patina.spi.Setting;
import patina.spi.Setup;

/** Says in a line what a plan does. */
final class Labels {
    private Labels() {}

    /** Returns the solver, its options, the stages, and the values that the sliders and the calibrators change. */
    static String of(Plan plan) {
        Setup setup = plan.setups().get(0);
        String solver = plan.solvers().get(0);
        List<String> parts = new ArrayList<>(List.of(solver));
        options(plan, solver).forEach(parts::add);
        plan.choice().components().stream()
                .filter(each -> each.key().equals("prior"))
                .forEach(each -> parts.add("prior " + each.value()));
        stages(plan.choice()).forEach(stage -> parts.add("stage " + stage));
        parts.add(plan.calibrators().isEmpty() ? "setup as given" : "found: " + String.join(" + ", plan.calibrators()));
        parts.add(speeds(setup.medium()));
        if (setup.time().timeZero() != 0) {
            parts.add("time zero " + brief(setup.time().timeZero()));
        }
        setup.passBand()
                .ifPresent(band -> parts.add(brief(band.low() / 1e6) + " to " + brief(band.high() / 1e6) + " MHz"));
        plan.options().get(Field.PHASE).ifPresent(phase -> parts.add("phase " + brief(Math.toDegrees(phase)) + "°"));
        if (plan.options().get(Field.ENVELOPE).orElse(false)) {
            parts.add("envelope");
        }
        parts.add(FloatArray.describe(setup.grid().shape()) + " of "
                + brief(1e3 * setup.grid().pixel()) + " mm");
        return String.join(", ", parts);
    }

    /** The user's options take precedence over those that calibrators found. */
    private static Stream<String> options(Plan plan, String solver) {
        List<Setting> given = plan.choice().settings();
        Stream<Setting> found = plan.findings().stream()
                .flatMap(finding -> finding.hints().stream())
                .filter(hint -> hint.key().startsWith(solver + ".")
                        && given.stream().noneMatch(own -> ("." + hint.key()).endsWith("." + own.key())));
        return Stream.concat(given.stream(), found)
                .map(each ->
                        (each.key().startsWith(solver + ".") ? each.key().substring(solver.length() + 1) : each.key())
                                + " " + each.value())
                .distinct();
    }

    /** Returns the stages before and after the solver that a choice names. */
    static List<String> stages(Choice choice) {
        return choice.components().stream()
                .filter(each -> List.of("preprocessor", "postprocessor").contains(each.key()))
                .flatMap(each -> Stream.of(each.value().split(",")))
                .filter(name -> !name.isEmpty())
                .toList();
    }

    static String speeds(Medium medium) {
        return medium.soundSpeeds().rank() == 0
                ? brief(medium.soundSpeed()) + " m/s"
                : "a map of " + Math.round(medium.slowest()) + " to " + Math.round(medium.fastest()) + " m/s";
    }

    /** Writes a number with up to five digits. */
    static String brief(double value) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(5))
                .stripTrailingZeros()
                .toPlainString();
    }
}
