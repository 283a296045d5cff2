package patina.spi;

import java.math.BigDecimal;
import java.math.MathContext;

/** Argument checks that the values share. */
final class Checks {
    private Checks() {}

    static double positive(String what, double value) {
        if (!(value > 0) || Double.isInfinite(value)) {
            throw new InputException("The %s is %s; give a finite number above zero.", what, value);
        }
        return value;
    }

    static double finite(String what, double value) {
        if (!Double.isFinite(value)) {
            throw new InputException("The %s is %s; give a finite number.", what, value);
        }
        return value;
    }

    /** Writes a number for a message: five digits at most, without trailing zeros or rounding dust. */
    static String brief(double value) {
        return !Double.isFinite(value)
                ? Double.toString(value)
                : BigDecimal.valueOf(Math.abs(value) < 1e-9 ? 0 : value)
                        .round(new MathContext(5))
                        .stripTrailingZeros()
                        .toPlainString();
    }

    static int count(String what, int value) {
        if (value < 1 || value > 1 << 20) {
            throw new InputException("The number of %s is %d; give one from 1 to %d.", what, value, 1 << 20);
        }
        return value;
    }
}
