package patina.embed;

import java.util.List;
import patina.spi.FloatArray;

/** One reconstructed frame. */
public final class Reconstruction {
    private final FloatArray image;
    private final double residual;
    private final String solver;
    private final List<String> notes;

    Reconstruction(FloatArray image, double residual, String solver, List<String> notes) {
        this.image = image;
        this.residual = residual;
        this.solver = solver;
        this.notes = List.copyOf(notes);
    }

    /** Returns the image, row-major, in the data's units. The array is the caller's. */
    public float[] image() {
        return image.values();
    }

    /** Returns the relative data residual, {@code |A x - y| / |y|}. */
    public double residual() {
        return residual;
    }

    /** Returns the name of the solver that made it. */
    public String solver() {
        return solver;
    }

    /** Returns why that solver was chosen, and any warnings. */
    public List<String> notes() {
        return notes;
    }
}
