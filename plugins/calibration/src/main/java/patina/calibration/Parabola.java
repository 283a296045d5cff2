package patina.calibration;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;

/**
 * The parabola through the least of some evenly spaced values and its two neighbours.
 *
 * @param place where its bottom lies, in steps
 * @param value its value there
 * @param bend its second difference, which is not positive if the three make no valley
 */
record Parabola(double place, double value, double bend) {
    /** Walks downhill from step 0, no further than two bounds. Each step's value is asked for once. */
    static Parabola atBottom(IntToDoubleFunction costly, int least, int most) {
        Map<Integer, Double> known = new HashMap<>();
        IntToDoubleFunction function = step -> known.computeIfAbsent(step, costly::applyAsDouble);
        int way = function.applyAsDouble(1) < function.applyAsDouble(0) ? 1 : -1;
        int best = 0;
        while (best + way >= least
                && best + way <= most
                && function.applyAsDouble(best + way) < function.applyAsDouble(best)) {
            best += way;
        }
        double before = function.applyAsDouble(best - 1);
        double middle = function.applyAsDouble(best);
        double after = function.applyAsDouble(best + 1);
        double bend = before + after - 2 * middle;
        double shift = bend > 0 ? Math.max(-1, Math.min(1, (before - after) / (2 * bend))) : 0;
        return new Parabola(best + shift, middle + shift * (after - before + shift * bend) / 2, bend);
    }

    /** Returns how many steps from its bottom it reaches a value. */
    double widthAt(double level) {
        return bend > 0 ? Math.sqrt(2 * (level - value) / bend) : Double.POSITIVE_INFINITY;
    }
}
