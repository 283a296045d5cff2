package patina.embed;

import java.util.List;
import java.util.function.Function;
import patina.engine.LinearMap;
import patina.engine.Scope;
import patina.engine.Tensors;
import patina.host.Plugins;
import patina.host.Run;
import patina.host.Selection;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Setting;
import patina.spi.Setup;

/**
 * A setup's operators on plain row-major arrays, for methods that are written outside Patina. It is a plan without data. Each call takes one frame or
 * several, one after another. Calls from several threads take turns.
 */
public final class Model implements AutoCloseable {
    private final Patina patina;
    private final patina.pipeline.Plan plan;
    private final Choice choice;
    private final Held<Run> run;

    Model(Patina patina, patina.pipeline.Plan plan, Choice choice) {
        this.patina = patina;
        this.plan = plan;
        this.choice = choice;
        run = new Held<>(patina, choice, this, Run::close);
    }

    /** Returns its setup. */
    public Setup setup() {
        return plan.setup();
    }

    /** Returns the plan that gives it again. */
    public Plan plan() {
        return new Plan(patina.using(plugins -> List.of(plan.under(choice.selection(), plugins))));
    }

    /** Returns what the scanner records of images. */
    public float[] forward(float[] images) {
        return apply(images, setup().grid().shape(), Model::recording);
    }

    /** Applies the exact transpose of {@link #forward} to data. */
    public float[] adjoint(float[] data) {
        return apply(data, setup().dataShape(), own -> recording(own).transposed());
    }

    /** Applies the inverse to data, as {@code direct} does before it clips. */
    public float[] inverse(float[] data) {
        return apply(data, setup().dataShape(), Model::inverting);
    }

    /** Applies the exact transpose of {@link #inverse} to images. */
    public float[] inverseAdjoint(float[] images) {
        return apply(images, setup().grid().shape(), own -> inverting(own).transposed());
    }

    /** Returns the same model as the fits see it, with no data of its own. The caller closes it. */
    public WhitenedProblem whitened() {
        Selection planned = patina.using(plugins -> plan.solving(choice.selection(), plugins));
        return new WhitenedProblem(patina, setup(), choice.with(planned), FloatArray.zeros(setup().dataShape()));
    }

    /** Prepares a solver for its data. The choice takes precedence over the model's own. The caller closes it. */
    public Reconstructor reconstructor(Choice chosen) {
        Selection both = patina.using(
                plugins -> plan.under(choice.selection(), plugins).solving(trusting(chosen.selection()), plugins));
        return patina.reconstructor(setup(), chosen.with(both));
    }

    /** The model's own options are the user's too, so they may name files as a plan's may not. */
    private Selection trusting(Selection chosen) {
        List<Setting> files = patina.using(plugins -> choice.settings().stream()
                .filter(setting ->
                        !plugins.takingFileOf(setting, chosen.settings()).isEmpty())
                .toList());
        return chosen.withSettings(files);
    }

    private static LinearMap recording(Run own) {
        return LinearMap.of(own.recording());
    }

    private static LinearMap inverting(Run own) {
        return own.conditioning().then(LinearMap.of(own.inverse()));
    }

    private float[] apply(float[] values, int[] frame, Function<Run, LinearMap> operator) {
        FloatArray frames =
                FloatArray.of(values, Tensors.batch(Math.max(1, values.length / FloatArray.count(frame)), frame));
        if (!frames.isFinite()) {
            throw new InputException("The array holds NaN or infinity. Replace such values, by zero if need be.");
        }
        return run.use(this::build, own -> {
            LinearMap map = operator.apply(own);
            return Scope.value(() -> Tensors.toArray(map.apply(Tensors.of(own.manager(), frames)))
                    .values());
        });
    }

    private Run build(Plugins plugins) {
        return new Run(
                plugins, setup(), plan.solving(choice.selection(), plugins).lenient(plugins), warning -> {});
    }

    /** Frees its native memory. */
    @Override
    public void close() {
        run.close();
    }
}
