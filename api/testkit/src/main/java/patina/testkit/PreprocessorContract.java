package patina.testkit;

import patina.spi.PreprocessorProvider;
import patina.spi.Stage;

/** The contract of a {@link Stage} from traces to traces. */
public abstract class PreprocessorContract extends StageContract {
    /** For subclasses. */
    protected PreprocessorContract() {}

    @Override
    protected abstract PreprocessorProvider provider();

    @Override
    final int[] shape() {
        return setup().dataShape();
    }
}
