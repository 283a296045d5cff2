package patina.host;

import ai.djl.ndarray.NDManager;
import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.Key;
import com.google.inject.ProvisionException;
import com.google.inject.name.Names;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import patina.engine.LinearMap;
import patina.engine.Scope;
import patina.engine.Tensors;
import patina.engine.Torch;
import patina.saved.Architecture;
import patina.saved.Weights;
import patina.spi.DelayModel;
import patina.spi.FloatArray;
import patina.spi.ForwardModel;
import patina.spi.Inverse;
import patina.spi.OperatorSet;
import patina.spi.PhantomSource;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.Solver;
import patina.spi.TrainableSolver;

/** The components for one setup, and the native memory that they hold. */
public final class Run implements OperatorSet {
    private static final Architecture UNTRAINED = new Architecture(List.of(), List.of());

    private final NDManager manager;
    private final Chooser chooser;
    private final Injector injector;
    private final Setup setup;
    private List<Setting> derivedBySolver = List.of();

    /** Prepares a run without weights. */
    public Run(Plugins plugins, Setup setup, Selection selection, Consumer<String> warnings) {
        this(plugins, setup, selection, Optional.empty(), warnings);
    }

    /** Prepares a run. Where the selection is silent, it follows the architecture of the weights that it will load. */
    public Run(
            Plugins plugins, Setup setup, Selection selection, Optional<Weights> weights, Consumer<String> warnings) {
        chooser = new Chooser(
                plugins, setup, selection, weights.map(Weights::architecture).orElse(UNTRAINED));
        this.setup = setup;
        manager = Torch.newManager(selection.device());
        injector = Guice.createInjector(new Wiring(setup, chooser, manager, warnings, selection.seed()));
    }

    /** Prepares a run of the forward model alone, and refuses settings that this model does not have. */
    public static Run simulation(Plugins plugins, Setup setup, Selection selection, Consumer<String> warnings) {
        Run run = new Run(plugins, setup, selection, warnings);
        try {
            run.recording();
            run.checkSettings();
            return run;
        } catch (RuntimeException e) {
            run.close();
            throw e;
        }
    }

    @Override
    public NDManager manager() {
        return manager;
    }

    /** Returns the model of what the scanner records. */
    public ForwardModel recording() {
        return get(Key.get(ForwardModel.class, Names.named(Wiring.RECORDING)));
    }

    /** Returns what is done to recorded data before a solver gets it. */
    @Override
    public LinearMap conditioning() {
        return get(Key.get(LinearMap.class));
    }

    /** Returns the inverse, which takes conditioned data. */
    @Override
    public Inverse inverse() {
        return get(Key.get(Inverse.class));
    }

    /** Returns the best inverse with its default options, which is no part of the {@link #architecture}. */
    public Inverse referenceInverse() {
        return get(Key.get(Inverse.class, Names.named(Wiring.ACCURATE)));
    }

    /** Returns the model of the conditioned data. */
    @Override
    public ForwardModel forward() {
        return get(Key.get(ForwardModel.class));
    }

    @Override
    public Optional<DelayModel> delayed(double mostDelay, DoubleUnaryOperator filter) {
        return chooser.candidates(Role.FORWARD).stream()
                .flatMap(provider -> provider
                        .createDelayed(
                                new ComponentContext(
                                        setup, chooser.options(Role.FORWARD, provider), manager, warning -> {}),
                                mostDelay,
                                filter)
                        .stream())
                .findFirst();
    }

    public ForwardModel accurateForward() {
        return get(Key.get(ForwardModel.class, Names.named(Wiring.ACCURATE)));
    }

    public PhantomSource phantoms() {
        return get(Key.get(PhantomSource.class));
    }

    public Solver solver() {
        Solver solver = get(Key.get(Solver.class));
        if (solver instanceof TrainableSolver trainable) {
            derivedBySolver = trainable.derivedSettings();
        }
        return solver;
    }

    /** Refuses a setting that none of the components built so far has. */
    public void checkSettings() {
        chooser.checkSettings();
    }

    /** Returns the components built so far, with the values that the solver worked out for itself. */
    public Architecture architecture() {
        return chooser.architecture(derivedBySolver);
    }

    /** Tells whether the components built so far are those of a checkpoint. Options that it predates keep their defaults. */
    public boolean follows(Architecture trained) {
        Architecture own = architecture();
        Set<Setting> known = new HashSet<>(trained.settings());
        return own.components().equals(trained.components())
                && own.settings().containsAll(known)
                && own.settings().stream().allMatch(setting -> known.contains(setting) || chooser.isDefault(setting));
    }

    /** Applies the forward model to a stack of images. */
    public FloatArray simulate(FloatArray images) {
        ForwardModel forward = recording();
        return Scope.value(() -> Tensors.toArray(forward.apply(Tensors.of(manager, images))));
    }

    /** Applies the inverse to a stack of recorded data. */
    public FloatArray invert(FloatArray data) {
        LinearMap inverse = conditioning().then(LinearMap.of(inverse()));
        return Scope.value(() -> Tensors.toArray(inverse.apply(Tensors.of(manager, data))));
    }

    private <T> T get(Key<T> key) {
        try {
            return injector.getInstance(key);
        } catch (ProvisionException e) {
            Throwable cause = e;
            while (cause instanceof ProvisionException && cause.getCause() != null) {
                cause = cause.getCause();
            }
            if (cause instanceof Error error) {
                throw error;
            }
            throw cause instanceof RuntimeException plain ? plain : e;
        }
    }

    @Override
    public void close() {
        manager.close();
    }
}
