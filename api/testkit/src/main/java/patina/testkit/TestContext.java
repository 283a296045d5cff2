package patina.testkit;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import patina.engine.Operators;
import patina.engine.Tensors;
import patina.engine.Torch;
import patina.engine.Variation;
import patina.spi.CorrectionNetwork;
import patina.spi.ForwardModel;
import patina.spi.ForwardModelProvider;
import patina.spi.Inverse;
import patina.spi.InverseProvider;
import patina.spi.NetworkContext;
import patina.spi.Option;
import patina.spi.PrimalNetwork;
import patina.spi.Prior;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.SolverContext;

/**
 * Stands in for the host. Unless it is given others, a solver gets small components of the kit's own: a random
 * well-conditioned matrix as forward model, its transpose as inverse, and smooth networks of one layer.
 */
public final class TestContext implements SolverContext, NetworkContext, AutoCloseable {
    private final NDManager manager = Torch.newManager();
    private final Setup setup;
    private final List<Setting> settings;
    private final List<String> warnings = new ArrayList<>();
    private final List<TestContext> others = new ArrayList<>();
    private @Nullable ForwardModel forward;
    private @Nullable Inverse inverse;
    private Optional<ForwardModelProvider> provider = Optional.empty();

    /** Makes a context in which the settings override the defaults of any option of their name. */
    public TestContext(Setup setup, List<Setting> settings) {
        this.setup = setup;
        this.settings = List.copyOf(settings);
    }

    /** Gives solvers these operators, and returns this context. */
    public TestContext withOperators(ForwardModelProvider forwardProvider, InverseProvider inverseProvider) {
        provider = Optional.of(forwardProvider);
        return withOperators(forwardProvider.create(this), inverseProvider.create(this));
    }

    /** The same, for operators that are built already. */
    public TestContext withOperators(ForwardModel model, Inverse itsInverse) {
        forward = Operators.forward(model, setup, manager);
        inverse = Operators.inverse(itsInverse, setup, manager);
        return this;
    }

    Optional<ForwardModelProvider> forwardProvider() {
        return provider;
    }

    /** Returns the warnings so far. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** Returns a batch of standard normal frames that depends on the seed alone. */
    public NDArray random(long seed, int frames, int... frameShape) {
        return Tensors.random(manager, seed, Tensors.batch(frames, frameShape));
    }

    @Override
    public Setup setup() {
        return setup;
    }

    @Override
    public <T> T get(Option<T> option) {
        return settings.stream()
                .filter(setting -> setting.key().equals(option.name()))
                .reduce((first, last) -> last)
                .map(setting -> option.parse(setting.value()))
                .orElse(option.defaultValue());
    }

    @Override
    public NDManager manager() {
        return manager;
    }

    @Override
    public void warn(String message) {
        warnings.add(message);
    }

    @Override
    public ForwardModel forward() {
        if (forward == null) {
            forward = Operators.forward(StandIns.matrix(this), setup, manager);
        }
        return forward;
    }

    @Override
    public ForwardModel forwardFor(Setup other) {
        TestContext own = new TestContext(other, settings);
        others.add(own);
        return provider.map(given -> Operators.forward(given.create(own), other, own.manager))
                .orElseGet(own::forward);
    }

    @Override
    public ForwardModel accurateForward() {
        return forward();
    }

    @Override
    public Inverse inverse() {
        if (inverse == null) {
            inverse = Operators.inverse(StandIns.matrix(this).transposed(), setup, manager);
        }
        return inverse;
    }

    @Override
    public Prior prior() {
        return new Variation();
    }

    @Override
    public CorrectionNetwork correctionNetwork(String name, int inputChannels, int outputChannels) {
        return new StandIns.Layer(manager, name, inputChannels, outputChannels);
    }

    @Override
    public PrimalNetwork primalNetwork(String name, int inputChannels, int outputChannels) {
        return new StandIns.Layer(manager, name, inputChannels, outputChannels);
    }

    @Override
    public String name() {
        return "network";
    }

    @Override
    public int inputChannels() {
        return 3;
    }

    @Override
    public int outputChannels() {
        return 2;
    }

    @Override
    public long seed() {
        return 1;
    }

    @Override
    public void close() {
        others.forEach(TestContext::close);
        manager.close();
    }
}
