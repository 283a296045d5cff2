package patina.solvers.common;

import ai.djl.ndarray.NDArray;
import java.util.function.UnaryOperator;
import patina.spi.Context;
import patina.spi.Option;

/**
 * Shows a network its image in another mirror at each iteration. A network errs a little to one side, and repeating it adds that up.
 * Mirrored in turn, those errors cancel at no cost. The first axis, which is depth, is never mirrored.
 */
public final class Mirrors {
    /** Whether to mirror. */
    public static final Option<Boolean> MIRROR = Option.flag(
            "mirror", false, "Mirror the network's image another way at each iteration; the weights set it");

    /** Never mirrors. */
    public static final Mirrors NONE = new Mirrors(new int[][] {{}});

    /** The axes to flip at each turn, counted from the last. */
    private final int[][] turns;

    private Mirrors(int[]... turns) {
        this.turns = turns;
    }

    /** Mirrors images of so many axes, if {@link #MIRROR} says so. */
    public static Mirrors of(Context context, int axes) {
        if (!context.get(MIRROR)) {
            return NONE;
        }
        return axes == 3 ? new Mirrors(new int[][] {{}, {-2, -1}, {-2}, {-1}}) : new Mirrors(new int[][] {{}, {-1}});
    }

    /** Applies a network in the mirror of iteration k, and mirrors its result back. */
    public NDArray apply(int k, UnaryOperator<NDArray> network, NDArray images) {
        int[] axes = turns[k % turns.length];
        return axes.length == 0
                ? network.apply(images)
                : network.apply(images.flip(axes)).flip(axes);
    }
}
