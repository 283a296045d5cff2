package patina.trainer;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import java.util.ArrayList;
import java.util.List;
import patina.engine.Scope;
import patina.engine.Script;
import patina.engine.Torch;
import patina.services.Trainer;
import patina.spi.Parameter;
import patina.spi.Recipe;

/** Adam or Muon with cosine decay. It is our own because DJL's cannot save its moments, which exact resuming needs. */
final class Optimiser {
    private static final Script SCRIPT = Script.load(Optimiser.class, "optimiser.torchscript");
    private static final int WARM_UP = 50;

    private final Trainer.Plan plan;
    private final NDList parameters = new NDList();
    private final NDList means = new NDList();
    private final NDList squares = new NDList();
    private final List<Parameter> state = new ArrayList<>();

    Optimiser(List<Parameter> trained, Trainer.Plan plan, NDManager manager) {
        this.plan = plan;
        for (Parameter parameter : trained) {
            NDArray mean = Scope.constant(manager, parameter.array()::zerosLike);
            NDArray square = Scope.constant(manager, parameter.array()::zerosLike);
            parameters.add(parameter.array());
            means.add(mean);
            squares.add(square);
            state.add(new Parameter("optimiser.mean." + parameter.name(), mean));
            state.add(new Parameter("optimiser.square." + parameter.name(), square));
        }
    }

    /** Returns the moments, to save and to restore. */
    List<Parameter> state() {
        return state;
    }

    /** Takes step {@code step}, counted from 1, unless a gradient is not finite. Tells whether it did. */
    boolean step(int step, NDList gradients) {
        double norm = SCRIPT.tensor("norm", gradients).getFloat();
        if (!Double.isFinite(norm)) {
            return false;
        }
        boolean logarithmic = plan.objective() == Recipe.Objective.LOG_SQUARED;
        double rate = plan.rate() * (1 + Math.cos(Math.PI * (step - 1) / plan.steps())) / 2;
        double warmed = logarithmic ? Math.min(1, (double) step / Math.min(WARM_UP, 1 + plan.steps() / 10)) : 1;
        double clip = logarithmic ? 1 / Math.max(1, norm) : 1;
        SCRIPT.run(
                "update",
                parameters,
                gradients,
                means,
                squares,
                clip,
                rate * warmed,
                step,
                plan.optimiser() == Recipe.Optimiser.MUON,
                Torch.hasBfloat16() && !parameters.head().getDevice().isGpu());
        return true;
    }
}
