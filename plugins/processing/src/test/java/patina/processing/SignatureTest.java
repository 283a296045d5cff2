package patina.processing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import patina.spi.FloatArray;
import patina.spi.RingSensor;
import patina.spi.Setup;
import patina.testkit.Setups;

class SignatureTest {
    private static final Setup SETUP = Setups.of(RingSensor.ring(8, 1e-2), 200, 32, 32);

    private static Signature.Unlikeness after(double delay, double gain) {
        BiFunction<Double, Double, Signature> echoes = (late, second) -> Signature.of(
                FloatArray.generate(
                        i -> Math.exp(-Math.pow(Math.floorDiv(i, 8) - 60 - late, 2) / 16)
                                + second * Math.exp(-Math.pow(Math.floorDiv(i, 8) - 130 - late, 2) / 16),
                        200,
                        8),
                SETUP);
        return echoes.apply(delay, gain).comparedWith(echoes.apply(0.0, 1.0));
    }

    @Test
    void gainsExplainADyeAndShiftsExplainMotion() {
        Signature.Unlikeness dye = after(0, 4);
        Signature.Unlikeness motion = after(4, 1);
        assertThat(dye.evened()).isLessThan(0.1 * dye.plain());
        assertThat(motion.evened()).isGreaterThan(0.8 * motion.plain());
        assertThat(motion.shifted()).isLessThan(0.2 * motion.plain());
    }
}
