package patina.operators.planar;

import static org.assertj.core.api.Assertions.assertThat;

import ai.djl.ndarray.NDArray;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import patina.engine.Tensors;
import patina.spi.Context;
import patina.spi.LinearOperator;
import patina.spi.PlanarSensor;
import patina.spi.Provider;
import patina.spi.Setup;
import patina.testkit.Checks;
import patina.testkit.Setups;
import patina.testkit.TestContext;

class FormsTest {
    private static NDArray apply(
            Provider<? extends LinearOperator, Context> provider, Setup setup, Form form, NDArray input) {
        try (TestContext context = new TestContext(setup, List.of(Form.OPTION.is(form)))) {
            return provider.create(context).apply(input);
        }
    }

    @Test
    void bothFormsAgreeOnWhiteNoise() {
        Setup setup = Setups.of(PlanarSensor.line(50, Setups.PIXEL), 90, 33, 50);
        try (TestContext context = new TestContext(setup, List.of())) {
            for (Provider<? extends LinearOperator, Context> provider :
                    List.of(new ExactForward(), new ApproximateForward(), new FftInverse())) {
                NDArray input = context.random(
                        1,
                        1,
                        provider instanceof FftInverse
                                ? setup.dataShape()
                                : setup.grid().shape());
                assertThat(Checks.relativeError(
                                apply(provider, setup, Form.FFT, input), apply(provider, setup, Form.TABLE, input)))
                        .isLessThan(1e-3);
            }
        }
    }

    /** A flat layer sends a plane wave straight to the sensor, so the middle of a wide line sees all of it. */
    @ParameterizedTest
    @CsvSource({"TABLE, 1", "FFT, 1", "TABLE, 2.5", "FFT, 2.5", "TABLE, 0.5", "FFT, 0.5"})
    void theInverseRestoresAFlatLayerAtFullContrastForAnyPitch(Form form, double pitch) {
        Setup setup = Setups.of(PlanarSensor.line((int) (1600 / pitch), pitch * Setups.PIXEL), 60, 24, 1600);
        try (TestContext context = new TestContext(setup, List.of())) {
            NDArray layer =
                    Tensors.table(context.manager(), i -> Math.exp(-Math.pow(i / 1600 - 3, 2) / 18), 1, 24, 1600);
            NDArray image = apply(new FftInverse(), setup, form, apply(new ExactForward(), setup, form, layer));
            assertThat(Checks.relativeError(image.get(":, :, 800"), layer.get(":, :, 800")))
                    .isLessThan(0.04);
        }
    }
}
