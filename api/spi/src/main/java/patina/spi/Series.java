package patina.spi;

import org.osgi.annotation.versioning.ConsumerType;

/** The traces or the images of a scan at one position: frames in the order of time, each at some wavelengths. Values are made when they are asked for. */
@ConsumerType
public interface Series {
    /** Returns the number of frames. */
    int frames();

    /** Returns the number of wavelengths in each frame. */
    int wavelengths();

    /** Returns what is known of a pulse. */
    Pulse pulse(int frame, int wavelength);

    /** Returns a pulse's traces or image, in an array that is the caller's to change. One that is missing is NaN throughout. */
    FloatArray values(int frame, int wavelength);
}
