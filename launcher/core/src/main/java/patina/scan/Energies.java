package patina.scan;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import patina.spi.FloatArray;

/** The energies of a file's light pulses, by which its traces are divided. */
final class Energies {
    static final Energies NONE = new Energies(List.of(), 1, Optional.empty());

    /** A pulse with less than this part of its wavelength's usual energy did not fire; the meter reads only its own noise. */
    private static final double MISFIRE = 0.05;

    private final List<Double> pulses;
    private final double[] usual;
    private final Optional<FloatArray> traces;

    /** Takes one energy for each pulse or none, and perhaps one for each trace of each pulse. */
    Energies(List<Double> pulses, int wavelengths, Optional<FloatArray> traces) {
        this.pulses = pulses;
        this.traces = traces;
        usual = IntStream.range(0, pulses.isEmpty() ? 0 : wavelengths)
                .mapToDouble(w -> {
                    double[] fired = IntStream.range(0, pulses.size() / wavelengths)
                            .mapToDouble(frame -> pulses.get(frame * wavelengths + w))
                            .filter(Energies::isValid)
                            .sorted()
                            .toArray();
                    return fired.length == 0 ? 0 : fired[fired.length / 2];
                })
                .toArray();
    }

    static boolean isValid(double energy) {
        return energy > 0 && Double.isFinite(energy);
    }

    /** Returns a pulse's energy, or NaN if the file gives none. */
    double of(long pulse) {
        return pulses.isEmpty() ? Double.NaN : pulses.get((int) pulse);
    }

    boolean fired(long pulse) {
        return pulses.isEmpty() || (isValid(of(pulse)) && of(pulse) >= MISFIRE * usual[(int) (pulse % usual.length)]);
    }

    /** Divides each stored trace by its own energy, if it has one. A trace whose pulse did not fire becomes zero. */
    FloatArray ofEachTrace(long pulse, FloatArray stored) {
        return traces.map(table -> FloatArray.generate(
                        i -> {
                            float energy = table.values()[(int) pulse * table.size(1) + i % table.size(1)];
                            return isValid(energy) ? stored.values()[i] / energy : 0;
                        },
                        stored.shape()))
                .orElse(stored);
    }
}
