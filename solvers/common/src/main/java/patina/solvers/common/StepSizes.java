package patina.solvers.common;

import java.util.Locale;
import java.util.stream.Stream;
import patina.engine.Operators;
import patina.spi.Option;
import patina.spi.SolverContext;

/** The primal and the dual step. */
record StepSizes(double tau, double sigma) {
    static final Option<Double> TAU =
            Option.number("tau", 0, 0, 1e6, "Primal step; 0 takes step-scale over the norm of inverse after forward");
    static final Option<Double> SIGMA = Option.number("sigma", 0, 0, 1e6, "Dual step; 0 takes the same estimate");
    static final Option<Double> SCALE =
            Option.number("step-scale", 0.15, 1e-6, 100, "Scale of estimated steps; 0.15 gives about the paper's 1/7");

    static StepSizes of(SolverContext context) {
        double tau = context.get(TAU);
        double sigma = context.get(SIGMA);
        double estimate = tau > 0 && sigma > 0 ? 0 : context.get(SCALE) / Operators.roundTripNorm(context);
        StepSizes sizes = new StepSizes(tau > 0 ? tau : estimate, sigma > 0 ? sigma : estimate);
        // The condition is enough for a contraction, and not needed for one. Shipped weights were trained and scored
        // with their own steps.
        if (Stream.of(TAU, SIGMA, SCALE).noneMatch(context::isSetByUser)) {
            return sizes;
        }
        // The theorem takes the inverse for the adjoint, so it speaks of data in the unit in which both have one norm.
        double norms = Operators.norm(
                        context.inverse(), context.manager(), context.setup().dataShape())
                * Operators.norm(
                        context.forward(),
                        context.manager(),
                        context.setup().grid().shape());
        double bound = sizes.tau * sizes.sigma / (1 + sizes.sigma) * norms;
        if (bound > 1) {
            context.warn(String.format(
                    Locale.ROOT,
                    "tau = %.3g and sigma = %.3g break the condition of the paper's Theorem 1: tau sigma |forward| |inverse| /"
                            + " (1 + sigma) is %.3g, above 1. The iteration may not contract; lower tau or sigma.",
                    sizes.tau,
                    sizes.sigma,
                    bound));
        }
        return sizes;
    }
}
