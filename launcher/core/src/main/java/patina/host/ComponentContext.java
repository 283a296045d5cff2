package patina.host;

import ai.djl.ndarray.NDManager;
import java.util.Map;
import java.util.function.Consumer;
import patina.spi.Context;
import patina.spi.NetworkContext;
import patina.spi.Option;
import patina.spi.Setup;

/** What one provider gets to build its component. */
class ComponentContext implements Context {
    private final Setup setup;
    private final Map<String, String> options;
    private final NDManager manager;
    private final Consumer<String> warnings;

    ComponentContext(Setup setup, Map<String, String> options, NDManager manager, Consumer<String> warnings) {
        this.setup = setup;
        this.options = options;
        this.manager = manager;
        this.warnings = warnings;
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

    static final class ForNetwork extends ComponentContext implements NetworkContext {
        private final String name;
        private final int inputChannels;
        private final int outputChannels;
        private final long seed;

        ForNetwork(ComponentContext base, String name, int inputChannels, int outputChannels, long seed) {
            super(base.setup, base.options, base.manager, base.warnings);
            this.name = name;
            this.inputChannels = inputChannels;
            this.outputChannels = outputChannels;
            this.seed = seed;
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
            return seed;
        }
    }
}
