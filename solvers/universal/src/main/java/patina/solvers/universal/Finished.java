package patina.solvers.universal;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import java.util.List;
import java.util.Optional;
import patina.engine.RegularisedFit;
import patina.engine.Scope;
import patina.engine.Tensors;
import patina.engine.Variation;
import patina.engine.Whitening;
import patina.spi.Iterate;
import patina.spi.Loss;
import patina.spi.Parameter;
import patina.spi.TrainableSolver;

/**
 * A learned solver, followed by some steps of the fit under total variation. A few learned steps fill in what the sensor cannot hear, but
 * leave part of the data unexplained. The fit takes that up, and hardly moves what the data does not see. It also takes up the model's
 * errors, so its change counts less the more it leaves unexplained itself. Training scores the learned steps alone.
 */
final class Finished implements TrainableSolver {
    private final TrainableSolver learned;
    private final Whitening whitening;
    private final RegularisedFit fit;
    private final int before;
    private final int limit;

    /** Follows so many learned iterations by so many steps. */
    Finished(TrainableSolver learned, int iterations, Whitening whitening, int steps) {
        this.learned = learned;
        this.whitening = whitening;
        fit = new RegularisedFit(whitening, new Variation(), Optional.of(steps), Optional.empty());
        before = iterations;
        limit = iterations + steps;
    }

    @Override
    public NDArray reconstruct(NDArray data, Listener listener) {
        return Scope.array(data, () -> {
            NDArray first = learned.reconstruct(data, after(0, listener));
            NDArray fitted = fit.improve(first, data, after(before, listener));
            NDArray image = first.add(fitted.sub(first).mul(trust(fitted, data)));
            listener.accept(Iterate.of(limit, limit, image));
            return image;
        });
    }

    /** Returns, for each frame, 1 for a perfect fit and a half for a poor one. */
    private NDArray trust(NDArray fitted, NDArray data) {
        NDArray weighted = whitening.weighting().apply(data);
        NDArray left = Tensors.norms(weighted.sub(whitening.model().apply(fitted)));
        NDArray poor = Tensors.norms(weighted).mul(Whitening.POOR_FIT).maximum(Float.MIN_NORMAL);
        return Tensors.forEachFrame(left.div(poor).square().add(1).pow(-1), fitted);
    }

    /** Counts iterates on from some that are done. The last one is the result, which is not known yet. */
    private Listener after(int done, Listener listener) {
        return iterate -> {
            if (done + iterate.number() < limit) {
                listener.accept(Iterate.of(done + iterate.number(), limit, iterate.image()));
            }
        };
    }

    @Override
    public List<Parameter> parameters() {
        return learned.parameters();
    }

    @Override
    public double addGradients(NDArray data, Loss loss, NDList gradients) {
        return learned.addGradients(data, loss, gradients);
    }
}
