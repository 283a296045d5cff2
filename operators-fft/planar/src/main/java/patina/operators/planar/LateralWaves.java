package patina.operators.planar;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import patina.engine.Tensors;

/**
 * The waves along one axis of a plane. Their period is a whole number of pitches, so each wave of the image looks, at the detectors, exactly like one
 * of a few coarse waves. The image's waves are listed in the order of those.
 */
final class LateralWaves {
    /** The wavenumber of each of the image's waves, and the coarse wave that it looks like. */
    final double[] wavenumbers;

    final int[] coarse;
    final int coarseCount;

    /** The tables {@code [part, wave, place]} for the pixels, and for the detectors and the coarse waves. */
    final NDArray pixels;

    final NDArray detectors;

    private final Geometry.Axis axis;
    private final int pitches;

    /** Of the four parts of an array, those with the bit {@code oddBit} in their number are odd along this axis. */
    LateralWaves(NDManager manager, Geometry.Axis axis, Dispersion dispersion, int oddBit) {
        this.axis = axis;
        pitches = (int) Math.ceil(dispersion.lateralPeriod(axis) / axis.pitch() - 1e-6);
        double period = pitches * axis.pitch();
        double limit = period / 2 * dispersion.band(axis);
        int[] harmonics = IntStream.range(0, (int) Math.ceil(limit + 0.5 - 1e-6))
                .boxed()
                .sorted(Comparator.comparingInt(m -> Math.abs(alias(m))))
                .mapToInt(m -> m)
                .toArray();
        wavenumbers = Arrays.stream(harmonics)
                .mapToDouble(m -> 2 * Math.PI * m / period)
                .toArray();
        coarse = Arrays.stream(harmonics).map(m -> Math.abs(alias(m))).toArray();
        coarseCount = coarse[coarse.length - 1] + 1;
        pixels = table(manager, harmonics.length, axis.pixels(), oddBit, (odd, wave, place) -> {
            int m = harmonics[wave];
            double weight = (m == 0 ? 1 : 2 * Math.min(1, limit - m + 0.5)) * dispersion.spacing(axis) / period;
            return weight * sign(m, odd) * wave(odd, wavenumbers[wave] * place);
        });
        detectors = table(
                manager,
                coarseCount,
                axis.detectors(),
                oddBit,
                (odd, wave, place) -> wave(odd, 2 * Math.PI * wave / pitches * place));
    }

    /** Returns the first of the image's waves that looks like a coarse wave from some number on. */
    int firstFor(int coarseWave) {
        return (int) Arrays.stream(coarse).filter(each -> each < coarseWave).count();
    }

    private int alias(int harmonic) {
        return harmonic - pitches * Math.round((float) harmonic / pitches);
    }

    /** An even number of detectors lies half a pitch off the centre, where each whole turn that aliasing takes away changes the sign. */
    private int sign(int harmonic, boolean odd) {
        int turns = (harmonic - alias(harmonic)) / pitches;
        boolean shifted = turns % 2 == 1 && axis.detectors() % 2 == 0;
        return shifted == (odd && alias(harmonic) < 0) ? 1 : -1;
    }

    private static double wave(boolean odd, double phase) {
        return odd ? Math.sin(phase) : Math.cos(phase);
    }

    private interface Entry {
        double at(boolean odd, int wave, double place);
    }

    /** Places count from the centre. A place in the very centre is its own mirror image, and so has been counted twice. */
    private static NDArray table(NDManager manager, int waves, int places, int oddBit, Entry entry) {
        int half = (places + 1) / 2;
        return Tensors.table(
                manager,
                i -> {
                    double place = i % half - (places - 1) / 2.0;
                    return (place == 0 ? 0.5 : 1) * entry.at((i / half / waves & oddBit) != 0, i / half % waves, place);
                },
                4,
                waves,
                half);
    }
}
