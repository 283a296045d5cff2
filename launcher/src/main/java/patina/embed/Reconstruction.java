package patina.embed;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import patina.host.Role;
import patina.saved.Architecture;
import patina.scan.ImageFilters;
import patina.spi.FloatArray;
import patina.spi.Setting;

/** One reconstructed frame. */
public final class Reconstruction {
    private final FloatArray image;
    private final double residual;
    private final Maker maker;
    private final List<String> notes;

    /** What made an image, how many frames it best takes at once, whether it fits the data, and why its images must not be unmixed. */
    record Maker(
            Architecture architecture,
            Optional<String> weights,
            int batchSize,
            boolean fits,
            Optional<String> objectionToUnmixing) {}

    Reconstruction(FloatArray image, double residual, Maker maker, List<String> notes) {
        this.image = image;
        this.residual = residual;
        this.maker = maker;
        this.notes = List.copyOf(notes);
    }

    /** Returns the image, row-major, in the data's units. The array is the caller's. A frame that is missing is NaN throughout. */
    public float[] image() {
        return image.values();
    }

    /** Returns the number of pixels along each axis of the image. */
    public int[] shape() {
        return image.shape();
    }

    /** Returns the relative data residual, {@code |A x - y| / |y|}; for a scanner's data, in the band and the times that the image can explain. */
    public double residual() {
        return residual;
    }

    /** Returns the name of the solver that made it. */
    public String solver() {
        return maker.architecture().component(Role.SOLVER.key()).orElseThrow();
    }

    /** Returns the components that made it and the values of their options, such as {@code solver.lambda=auto}. */
    public List<Setting> settings() {
        return Stream.concat(maker.architecture().components().stream(), maker.architecture().settings().stream())
                .toList();
    }

    /** Returns why that solver was chosen, and any warnings. */
    public List<String> notes() {
        return notes;
    }

    /** Returns why this image must not be unmixed, such as that it shows no amplitudes. */
    public Optional<String> objectionToUnmixing() {
        return maker.objectionToUnmixing();
    }

    Maker maker() {
        return maker;
    }

    Reconstruction enveloped() {
        return new Reconstruction(ImageFilters.envelope(image), residual, maker, notes);
    }
}
