package patina.spi;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/** Point detectors. An operator for any sensor reads {@link #positions}; a faster one tests for a subtype. */
@ProviderType
public interface Sensor {
    /** Returns the name of the layout: {@code line}, {@code plane}, {@code ring} or {@code points}. */
    String kind();

    /** Returns the axes that follow time in the data. */
    int[] shape();

    /** Returns the detectors' places in metres from the image's centre, in the order of the data. */
    List<Position> positions(Grid grid);

    /** Returns the number of detectors. */
    default int detectors() {
        return FloatArray.count(shape());
    }
}
