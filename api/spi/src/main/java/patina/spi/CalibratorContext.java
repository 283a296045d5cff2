package patina.spi;

import java.util.List;
import java.util.OptionalDouble;
import org.osgi.annotation.versioning.ProviderType;

/** What the host gives a calibrator: the setup so far, some of the data, and the user's operators. */
@ProviderType
public interface CalibratorContext extends Context {
    /** Returns what kind of scan it is. */
    Acquisition acquisition();

    /** Returns the traces of a pulse with signal from the whole file, so that what is found of the scanner is the same for any choice of frames. */
    FloatArray scannerSample();

    /** Returns the traces of a pulse with signal among the chosen frames, for what is found of the subject. */
    FloatArray subjectSample();

    /** Returns the numbers that some of the setup's detectors have in the file, by which the user knows them. */
    List<Integer> inFile(List<Integer> detectors);

    /** Tells whether the user or the file has fixed a part of the setup. */
    boolean isFixed(CalibratorProvider.Part part);

    /** Tells whether the sound speed is only a guess: the user asks for it to be found, or nothing gives it. */
    default boolean isSpeedOpen() {
        return false;
    }

    /** Returns the speed in m/s outside the body, if the user has fixed it. */
    OptionalDouble waterSpeed();

    /** Tells whether the user asked for this very calibrator. If not, it should change the setup only where that is clearly better. */
    boolean wasAskedFor();

    /** Tells whether the solver will fit a model to the data, and so gains from a closer one. */
    boolean willFit();

    /** Tells whether the user named a forward model, which may serve no other sensor or grid than the setup's. */
    boolean isModelNamed();

    /** Tells whether a forward model serves a setup. */
    boolean canModel(Setup setup);

    /** Builds the operators that the user chose, or else the best, for any setup. The caller closes them. */
    OperatorSet operators(Setup setup);

    /** Returns where to report progress. What it throws ends the search. */
    Monitor monitor();
}
