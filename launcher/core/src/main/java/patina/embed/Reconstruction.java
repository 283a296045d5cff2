package patina.embed;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import patina.host.Role;
import patina.pipeline.Imager;
import patina.saved.Architecture;
import patina.scan.Provenance;
import patina.spi.FloatArray;
import patina.spi.Setting;

/** One reconstructed frame. */
public final class Reconstruction {
    private final FloatArray image;
    private final double residual;
    private final Architecture architecture;
    private final Optional<String> objectionToUnmixing;
    private final List<String> notes;

    Reconstruction(Patina patina, Imager.Image made, Provenance provenance) {
        image = made.values();
        residual = made.residual();
        notes = made.notes();
        architecture = provenance.architecture();
        objectionToUnmixing = patina.using(provenance::objectionToUnmixing);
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
        return architecture.component(Role.SOLVER.key()).orElseThrow();
    }

    /** Returns the components that made it and the values of their options, such as {@code solver.lambda=auto}. */
    public List<Setting> settings() {
        return Stream.concat(architecture.components().stream(), architecture.settings().stream())
                .toList();
    }

    /** Returns why that solver was chosen, and any warnings. */
    public List<String> notes() {
        return notes;
    }

    /** Returns why this image must not be unmixed, such as that it shows no amplitudes. */
    public Optional<String> objectionToUnmixing() {
        return objectionToUnmixing;
    }
}
