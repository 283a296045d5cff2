package patina.testkit;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import patina.spi.FloatArray;
import patina.spi.Pulse;
import patina.spi.Series;

/** A series in memory, of frames that are a tenth of a second apart. */
public final class TestSeries implements Series {
    private final List<List<FloatArray>> frames;
    private final DoubleBinaryOperator energies;

    private TestSeries(List<List<FloatArray>> frames, DoubleBinaryOperator energies) {
        this.frames = frames;
        this.energies = energies;
    }

    /** Returns the series of some frames, each with its values at wavelengths from 700 nm on, 50 nm apart. */
    public static TestSeries of(List<List<FloatArray>> frames) {
        return new TestSeries(List.copyOf(frames), (frame, wavelength) -> Double.NaN);
    }

    /** Returns the series of one pulse. */
    public static TestSeries of(FloatArray values) {
        return of(List.of(List.of(values)));
    }

    /** Returns this series with an energy for each frame and wavelength. */
    public TestSeries withEnergies(DoubleBinaryOperator value) {
        return new TestSeries(frames, value);
    }

    /** Returns this series with its first pulse missing. */
    TestSeries withAGap() {
        List<List<FloatArray>> copy = new ArrayList<>(frames);
        List<FloatArray> first = new ArrayList<>(frames.get(0));
        first.set(0, FloatArray.missing(first.get(0).shape()));
        copy.set(0, first);
        return new TestSeries(copy, energies);
    }

    @Override
    public int frames() {
        return frames.size();
    }

    @Override
    public int wavelengths() {
        return frames.get(0).size();
    }

    @Override
    public Pulse pulse(int frame, int wavelength) {
        return Pulse.of(0.1 * frame, 700 + 50.0 * wavelength, energies.applyAsDouble(frame, wavelength));
    }

    @Override
    public FloatArray values(int frame, int wavelength) {
        return frames.get(frame).get(wavelength).copy();
    }
}
