package patina.operators.planar;

import java.util.function.Function;
import patina.engine.LinearMap;
import patina.engine.Script;
import patina.engine.Sinc;
import patina.spi.Context;
import patina.spi.Option;

/** The two ways to evaluate a line's {@link Dispersion}. They agree to about 1e-4. A plane always has the {@link PlaneForm}. */
enum Form {
    AUTO,
    TABLE,
    FFT;

    static final Option<Form> OPTION = Option.choice(
            "form", AUTO, "For a line. table: matrix products, for small grids; fft: O(N^2 log N), for any");
    static final Script SCRIPT = Script.load(Form.class, "planar.torchscript");

    /** Beyond this the table no longer fits in a cache, and the FFTs are as fast. */
    private static final double LARGEST_FAST_TABLE = 1.2e7;

    static LinearMap build(Context context, Function<Geometry, Dispersion> dispersionOf) {
        Geometry geometry = new Geometry(context.setup());
        Dispersion dispersion = dispersionOf.apply(geometry);

        if (geometry.axes.size() == 2) {
            return PlaneForm.build(context.manager(), geometry, dispersion);
        }
        Form form = context.get(OPTION);
        if (form == TABLE || (form == AUTO && TableForm.entries(geometry, dispersion) <= LARGEST_FAST_TABLE)) {
            return TableForm.build(context.manager(), geometry, dispersion);
        }
        return Sinc.withTimeZero(context.setup(), setup -> {
            Geometry fromPulse = new Geometry(setup);
            return FftForm.build(context.manager(), fromPulse, dispersionOf.apply(fromPulse));
        });
    }
}
