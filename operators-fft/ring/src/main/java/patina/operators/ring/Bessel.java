package patina.operators.ring;

/** Bessel functions of the first kind. */
final class Bessel {
    private Bessel() {}

    /** Returns J_0(x) to at least J_order(x), by Miller's backward recurrence, scaled so that J_0 + 2 J_2 + ... = 1. */
    static double[] upTo(int order, double x) {
        int top = (int) (x + 30 + 10 * Math.cbrt(x));
        double[] j = new double[Math.max(top, order) + 2];
        if (x < 1e-6) {
            j[0] = 1;
            return j;
        }
        j[top] = 1e-280;
        for (int m = top; m > 0; m--) {
            j[m - 1] = 2 * m / x * j[m] - j[m + 1];
        }
        double sum = j[0];
        for (int m = 2; m <= top; m += 2) {
            sum += 2 * j[m];
        }
        for (int m = 0; m <= top; m++) {
            j[m] /= sum;
        }
        return j;
    }
}
