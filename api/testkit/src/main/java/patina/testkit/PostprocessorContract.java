package patina.testkit;

import patina.spi.PostprocessorProvider;
import patina.spi.Stage;

/** The contract of a {@link Stage} from images to images. */
public abstract class PostprocessorContract extends StageContract {
    /** For subclasses. */
    protected PostprocessorContract() {}

    @Override
    protected abstract PostprocessorProvider provider();

    @Override
    final int[] shape() {
        return setup().grid().shape();
    }
}
