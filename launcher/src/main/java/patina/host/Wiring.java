package patina.host;

import ai.djl.ndarray.NDManager;
import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import com.google.inject.Singleton;
import com.google.inject.name.Named;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import patina.engine.Operators;
import patina.spi.Context;
import patina.spi.CorrectionNetwork;
import patina.spi.ForwardModel;
import patina.spi.ForwardModelProvider;
import patina.spi.Inverse;
import patina.spi.InverseProvider;
import patina.spi.NetworkContext;
import patina.spi.Option;
import patina.spi.PrimalNetwork;
import patina.spi.Provider;
import patina.spi.Setup;
import patina.spi.Solver;
import patina.spi.SolverContext;
import patina.spi.SolverProvider;

/** One run's object graph. Each component is built once, when it is first needed. */
final class Wiring extends AbstractModule {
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
    ForwardModel forward() {
        ForwardModelProvider provider = chooser.provider(Role.FORWARD);
        return Operators.forward(provider.create(new Basic(chooser.options(Role.FORWARD, provider))), setup, manager);
    }

    @Provides
    @Singleton
    @Named(ACCURATE)
    ForwardModel accurateForward(com.google.inject.Provider<ForwardModel> chosen) {
        ForwardModelProvider best = chooser.best(Role.FORWARD);
        return best.equals(chooser.provider(Role.FORWARD))
                ? chosen.get()
                : Operators.forward(best.create(new Basic(Map.of())), setup, manager);
    }

    @Provides
    @Singleton
    Inverse inverse() {
        InverseProvider provider = chooser.provider(Role.INVERSE);
        return Operators.inverse(provider.create(new Basic(chooser.options(Role.INVERSE, provider))), setup, manager);
    }

    @Provides
    @Singleton
    Solver solver(
            com.google.inject.Provider<ForwardModel> forward,
            @Named(ACCURATE) com.google.inject.Provider<ForwardModel> accurate,
            com.google.inject.Provider<Inverse> inverse) {
        SolverProvider provider = chooser.provider(Role.SOLVER);
        return provider.create(
                new ForSolver(chooser.options(Role.SOLVER, provider), forward::get, accurate::get, inverse::get));
    }

    private <N, P extends Provider<N, NetworkContext>> N network(Role<P> role, String name, int inputs, int outputs) {
        P provider = chooser.provider(role);
        return provider.create(new ForNetwork(chooser.options(role, provider), name, inputs, outputs));
    }

    private class Basic implements Context {
        private final Map<String, String> options;

        Basic(Map<String, String> options) {
            this.options = options;
        }

        @Override
        public Setup setup() {
            return setup;
        }

        @Override
        public <T> T get(Option<T> option) {
            String text = options.get(option.name());
            return text == null ? option.defaultValue() : option.parse(text);
        }

        @Override
        public NDManager manager() {
            return manager;
        }

        @Override
        public void warn(String message) {
            warnings.accept(message);
        }
    }

    private final class ForSolver extends Basic implements SolverContext {
        private final Supplier<ForwardModel> forward;
        private final Supplier<ForwardModel> accurate;
        private final Supplier<Inverse> inverse;

        ForSolver(
                Map<String, String> options,
                Supplier<ForwardModel> forward,
                Supplier<ForwardModel> accurate,
                Supplier<Inverse> inverse) {
            super(options);
            this.forward = forward;
            this.accurate = accurate;
            this.inverse = inverse;
        }

        @Override
        public ForwardModel forward() {
            return forward.get();
        }

        @Override
        public ForwardModel accurateForward() {
            return accurate.get();
        }

        @Override
        public Inverse inverse() {
            return inverse.get();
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

    private final class ForNetwork extends Basic implements NetworkContext {
        private final String name;
        private final int inputChannels;
        private final int outputChannels;

        ForNetwork(Map<String, String> options, String name, int inputChannels, int outputChannels) {
            super(options);
            this.name = name;
            this.inputChannels = inputChannels;
            this.outputChannels = outputChannels;
        }

        @Override
        public String name() {
            return name;
        }

        @Override
        public int inputChannels() {
            return inputChannels;
        }

        @Override
        public int outputChannels() {
            return outputChannels;
        }

        @Override
        public long seed() {
            return 31 * seed + name.hashCode();
        }
    }
}
