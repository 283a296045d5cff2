package patina.spi;

import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;

/** Estimates how much light reaches each pixel. */
@ConsumerType
public interface Fluence {
    /** Returns, for each of one frame's images, the fluence relative to that at the skin. It is above 0 everywhere. */
    List<FloatArray> of(List<FloatArray> images, List<Double> nanometres);
}
