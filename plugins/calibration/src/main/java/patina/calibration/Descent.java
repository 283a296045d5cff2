package patina.calibration;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.function.Function;
import org.apache.commons.math3.linear.RealVector;

/** L-BFGS for a cost whose slopes are only near the true ones, within a budget of evaluations. Unknowns are scaled so that a step of length 1 is safe. */
final class Descent {
    /** A step must gain this part of what its slope promised. */
    private static final double ENOUGH = 1e-4;

    private static final double LONGEST_STEP = 3;

    /** A cost and its slopes. */
    record Value(double cost, RealVector slopes) {}

    private record Change(RealVector step, RealVector slopes) {}

    private Descent() {}

    /** Returns the best place that was tried. It stops once two steps in a row gain less than {@code settled}. */
    static RealVector minimise(
            Function<RealVector, Value> cost, RealVector start, int evaluations, double settled, double firstStep) {
        Deque<Change> memory = new ArrayDeque<>();
        RealVector best = start;
        Value known = cost.apply(best);
        double length = firstStep;
        int slow = 0;
        for (int used = 1; used < evaluations && slow < 2 && known.slopes.getNorm() > 0; used++) {
            RealVector way = direction(known.slopes, memory);
            RealVector step = way.mapMultiply(length * Math.min(1, LONGEST_STEP / way.getNorm()));
            Value next = cost.apply(best.add(step));
            RealVector bend = next.slopes.subtract(known.slopes);
            boolean curved = bend.dotProduct(step) > 0;
            if (curved) {
                memory.addFirst(new Change(step, bend));
            }
            double gain = known.cost - next.cost;
            slow = gain < settled && (gain > -settled || length < 1) ? slow + 1 : 0;
            if (gain > -ENOUGH * known.slopes.dotProduct(step)) {
                best = best.add(step);
                known = next;
                length = 1;
            } else {
                length *= 0.5;
            }
        }
        return best;
    }

    /** The two-loop recursion, over changes with the newest first. */
    private static RealVector direction(RealVector slopes, Deque<Change> memory) {
        RealVector way = slopes.mapMultiply(-1);
        if (memory.isEmpty()) {
            return way.unitVector();
        }
        Deque<Double> shares = new ArrayDeque<>();
        for (Change change : memory) {
            shares.push(change.step.dotProduct(way) / change.step.dotProduct(change.slopes));
            way = way.combine(1, -shares.getFirst(), change.slopes);
        }
        Change last = memory.getFirst();
        way = way.mapMultiply(last.step.dotProduct(last.slopes) / last.slopes.dotProduct(last.slopes));
        for (Iterator<Change> older = memory.descendingIterator(); older.hasNext(); ) {
            Change change = older.next();
            way = way.combine(
                    1,
                    shares.pop() - change.slopes.dotProduct(way) / change.step.dotProduct(change.slopes),
                    change.step);
        }
        return way;
    }
}
