package patina.host;

import ai.djl.ndarray.NDManager;
import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import com.google.inject.Singleton;
import com.google.inject.name.Named;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import patina.engine.Instrument;
import patina.engine.LinearMap;
import patina.engine.Operators;
import patina.engine.WideElements;
import patina.spi.Context;
import patina.spi.CorrectionNetwork;
import patina.spi.Feature;
import patina.spi.ForwardModel;
import patina.spi.ForwardModelProvider;
import patina.spi.Inverse;
import patina.spi.InverseProvider;
import patina.spi.NetworkContext;
import patina.spi.Option;
import patina.spi.PhantomProvider;
import patina.spi.PhantomSource;
import patina.spi.PrimalNetwork;
import patina.spi.Prior;
import patina.spi.PriorProvider;
import patina.spi.Provider;
import patina.spi.Setup;
import patina.spi.Solver;
import patina.spi.SolverContext;
import patina.spi.SolverProvider;

/** One run's object graph. Each component is built once, when it is first needed. */
final class Wiring extends AbstractModule {
    /** The forward model of what the scanner records. The others have the conditioning on top. */
    static final String RECORDING = "recording";

    static final String ACCURATE = "accurate";

    private final Setup setup;
    private final Chooser chooser;
    private final NDManager manager;
    private final Consumer<String> warnings;
    private final long seed;

    Wiring(Setup setup, Chooser chooser, NDManager manager, Consumer<String> warnings, long seed) {
        this.setup = setup;
        this.chooser = chooser;
        this.manager = manager;
        this.warnings = warnings;
        this.seed = seed;
    }

    @Provides
    @Singleton
    @Named(RECORDING)
    ForwardModel recording() {
        ForwardModelProvider provider = chooser.provider(Role.FORWARD);
        return recording(provider, chooser.options(Role.FORWARD, provider));
    }

    @Provides
    @Singleton
    LinearMap conditioning() {
        return Instrument.conditioning(setup.without(chooser.solverFeatures()), manager);
    }

    @Provides
    @Singleton
    ForwardModel forward(@Named(RECORDING) ForwardModel recording, LinearMap conditioning) {
        return Operators.followedBy(recording, conditioning, setup);
    }

    @Provides
    @Singleton
    @Named(ACCURATE)
    ForwardModel accurateForward(com.google.inject.Provider<ForwardModel> chosen, LinearMap conditioning) {
        ForwardModelProvider best = chooser.best(Role.FORWARD);
        return best.equals(chooser.provider(Role.FORWARD))
                ? chosen.get()
                : Operators.followedBy(recording(best, Map.of()), conditioning, setup);
    }

    @Provides
    @Singleton
    Inverse inverse() {
        InverseProvider provider = chooser.provider(Role.INVERSE);
        Context context = context(conditioned(), chooser.options(Role.INVERSE, provider));
        return Operators.inverse(provider.create(context), setup, manager);
    }

    @Provides
    @Singleton
    @Named(ACCURATE)
    Inverse referenceInverse() {
        Context quiet = new ComponentContext(conditioned(), Map.of(), manager, warning -> {});
        return Operators.inverse(chooser.best(Role.INVERSE).create(quiet), setup, manager);
    }

    @Provides
    @Singleton
    Solver solver(
            com.google.inject.Provider<ForwardModel> forward,
            @Named(ACCURATE) com.google.inject.Provider<ForwardModel> accurate,
            com.google.inject.Provider<Inverse> inverse,
            LinearMap conditioning) {
        SolverProvider provider = chooser.provider(Role.SOLVER);
        ForSolver context =
                new ForSolver(chooser.options(Role.SOLVER, provider), forward::get, accurate::get, inverse::get);
        Solver solver = provider.create(context);
        if (setup.without(provider.features()).features().contains(Feature.ELEMENT_WIDTH) && !context.modelled) {
            warnings.accept(
                    "The solver '" + provider.name() + "' uses no forward model, so it takes the elements for points.");
        }
        return Conditioned.of(solver, conditioning);
    }

    @Provides
    @Singleton
    PhantomSource phantoms() {
        PhantomProvider provider = chooser.provider(Role.PHANTOM);
        return provider.create(context(setup, chooser.options(Role.PHANTOM, provider)));
    }

    private ForwardModel recording(ForwardModelProvider provider, Map<String, String> options) {
        ForwardModel model = provider.create(context(chooser.setupFor(provider), options));
        Setup left = setup.without(provider.features());
        if (left.features().contains(Feature.ELEMENT_WIDTH)) {
            model = LinearMap.of(model).then(new WideElements(setup).mean(manager));
        }
        return Operators.forward(model, left, manager);
    }

    /** Returns the setup that describes the data once it is conditioned. */
    private Setup conditioned() {
        Set<Feature> undone = EnumSet.copyOf(Instrument.UNDONE);
        undone.removeAll(chooser.solverFeatures());
        return setup.without(undone);
    }

    private Context context(Setup given, Map<String, String> options) {
        return new ComponentContext(given, options, manager, warnings);
    }

    private <N, P extends Provider<N, NetworkContext>> N network(Role<P> role, String name, int inputs, int outputs) {
        P provider = chooser.provider(role);
        return provider.create(new ComponentContext.ForNetwork(
                new ComponentContext(conditioned(), chooser.options(role, provider), manager, warnings),
                name,
                inputs,
                outputs,
                31 * seed + name.hashCode()));
    }

    private final class ForSolver extends ComponentContext implements SolverContext {
        private final Supplier<ForwardModel> forward;
        private final Supplier<ForwardModel> accurate;
        private final Supplier<Inverse> inverse;
        private boolean modelled;

        ForSolver(
                Map<String, String> options,
                Supplier<ForwardModel> forward,
                Supplier<ForwardModel> accurate,
                Supplier<Inverse> inverse) {
            super(conditioned(), options, manager, warnings);
            this.forward = forward;
            this.accurate = accurate;
            this.inverse = inverse;
        }

        @Override
        public ForwardModel forward() {
            modelled = true;
            return forward.get();
        }

        @Override
        public boolean isSetByUser(Option<?> option) {
            return chooser.isSetByUser(Role.SOLVER, option);
        }

        @Override
        public ForwardModel forwardFor(Setup other) {
            modelled = true;
            Wiring wiring = new Wiring(other, chooser.forSetup(other), manager, warnings, seed);
            return wiring.forward(wiring.recording(), wiring.conditioning());
        }

        @Override
        public ForwardModel accurateForward() {
            modelled = true;
            return accurate.get();
        }

        @Override
        public Inverse inverse() {
            return inverse.get();
        }

        @Override
        public Prior prior() {
            PriorProvider provider = chooser.provider(Role.PRIOR);
            return provider.create(context(conditioned(), chooser.options(Role.PRIOR, provider)));
        }

        @Override
        public CorrectionNetwork correctionNetwork(String name, int inputChannels, int outputChannels) {
            return network(Role.CORRECTION, name, inputChannels, outputChannels);
        }

        @Override
        public PrimalNetwork primalNetwork(String name, int inputChannels, int outputChannels) {
            return network(Role.PRIMAL, name, inputChannels, outputChannels);
        }
    }
}
