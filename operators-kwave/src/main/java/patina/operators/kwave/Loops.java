package patina.operators.kwave;

/** Passes over whole fields, each small enough for the JIT compiler to vectorise. */
final class Loops {
    private Loops() {}

    /** One damped update: {@code field = damping (damping field - gain derivative)}. */
    static void advance(float[] field, float[] damping, float[] gain, float[] derivative) {
        for (int i = 0; i < field.length; i++) {
            field[i] = damping[i] * (damping[i] * field[i] - gain[i] * derivative[i]);
        }
    }

    /** The transpose of {@link #advance}. The derivative's minus sign is left to cancel that of its own transpose. */
    static void retreat(float[] field, float[] damping, float[] gain, float[] derivative) {
        multiply(field, field, damping);
        multiply(derivative, field, gain);
        multiply(field, field, damping);
    }

    static void sum(float[] result, float[][] parts) {
        System.arraycopy(parts[0], 0, result, 0, result.length);
        for (int part = 1; part < parts.length; part++) {
            add(result, 1, parts[part]);
        }
    }

    static void add(float[] result, float factor, float[] a) {
        for (int i = 0; i < result.length; i++) {
            result[i] += factor * a[i];
        }
    }

    static void addProduct(float[] result, float factor, float[] a, float[] b) {
        for (int i = 0; i < result.length; i++) {
            result[i] += factor * a[i] * b[i];
        }
    }

    static void multiply(float[] result, float[] a, float[] b) {
        for (int i = 0; i < result.length; i++) {
            result[i] = a[i] * b[i];
        }
    }
}
