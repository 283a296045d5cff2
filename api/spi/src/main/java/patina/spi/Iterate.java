package patina.spi;

import ai.djl.ndarray.NDArray;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The state of a solver after one iteration, in the data's units. The solver owns the arrays. */
public final class Iterate {
    private final int number;
    private final int limit;
    private final NDArray image;
    private final @Nullable NDArray dual;

    private Iterate(int number, int limit, NDArray image, @Nullable NDArray dual) {
        this.number = number;
        this.limit = limit;
        this.image = image;
        this.dual = dual;
    }

    /** Returns iterate {@code number}, counted from 1, of at most {@code limit}. */
    public static Iterate of(int number, int limit, NDArray image) {
        return new Iterate(number, limit, image, null);
    }

    /** Returns this iterate with the dual variable of a primal-dual scheme. */
    public Iterate withDual(NDArray value) {
        return new Iterate(number, limit, image, value);
    }

    /** Returns its number, counted from 1. */
    public int number() {
        return number;
    }

    /** Returns the most iterations that the solver will take. */
    public int limit() {
        return limit;
    }

    /** Returns the batch of images. */
    public NDArray image() {
        return image;
    }

    /** Returns the dual variable, if the scheme has one. */
    public Optional<NDArray> dual() {
        return Optional.ofNullable(dual);
    }
}
