package patina.calibration;

import ai.djl.ndarray.NDArray;
import java.util.Optional;
import patina.engine.Coherence;
import patina.engine.Pictures;
import patina.engine.Problem;
import patina.engine.RegularisedFit;
import patina.engine.Scope;
import patina.engine.Stop;
import patina.engine.Tensors;
import patina.engine.Variation;
import patina.engine.Whitening;
import patina.spi.CalibratorContext;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.OperatorSet;
import patina.spi.Setup;

/** Finds a subject's {@link Outline} in a small fit under total variation, which shows a body filled and its water dark. */
final class Skin {
    private static final int SIDE = 112;
    private static final int DETECTORS = 128;
    private static final int STEPS = 24;

    private Skin() {}

    /** Returns the outline on a setup's grid, unless the traces have less than some {@link Coherence} or show no body. */
    static Optional<FloatArray> of(CalibratorContext context, Setup setup, double leastCoherence) {
        Grid grid = setup.grid();
        double factor = Math.max(1, (double) Math.max(grid.size(0), grid.size(1)) / SIDE);
        Problem whole = Problem.of(setup);
        Problem trial = whole.on(Geometry.coarser(grid, factor), whole.spread(DETECTORS));
        try (OperatorSet operators = context.operators(trial.setup())) {
            Whitening whitening = new Whitening(operators.forward(), trial.setup(), operators.manager());
            NDArray data = trial.data(operators, context.subjectSample());
            if (leastCoherence > 0
                    && Coherence.of(whitening.model(), whitening.weighting().apply(data)) < leastCoherence) {
                return Optional.empty();
            }
            FloatArray image = Scope.value(() -> Tensors.toArray(
                            new RegularisedFit(whitening, new Variation(), Optional.of(STEPS), Optional.empty())
                                    .reconstruct(data, iterate -> Stop.check()))
                    .frame(0));
            FloatArray soft = Pictures.blurred(Outline.of(image), 0.7);
            return Optional.of(Pictures.where(
                            Pictures.resampled(soft, trial.setup().grid(), grid), value -> value > 0.5))
                    .filter(mask -> !mask.isZero());
        }
    }
}
