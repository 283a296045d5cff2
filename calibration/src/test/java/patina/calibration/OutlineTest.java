package patina.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import patina.spi.FloatArray;

class OutlineTest {
    @Test
    void aBrightRimIsFilledAndTheWaterLeftOut() {
        SplittableRandom noise = new SplittableRandom(1);
        IntToDoubleFunction radius = i -> Math.hypot(Math.floorDiv(i, 96) - 45, i % 96 - 50);
        FloatArray mask = Outline.of(List.of(FloatArray.generate(
                i -> 0.05 * noise.nextDouble() + (Math.abs(radius.applyAsDouble(i) - 28) < 2 ? 1 : 0), 96, 96)));
        for (int i = 0; i < mask.values().length; i++) {
            if (Math.abs(radius.applyAsDouble(i) - 30) > 4) {
                assertThat(mask.values()[i])
                        .as("at a radius of %s", radius.applyAsDouble(i))
                        .isEqualTo(radius.applyAsDouble(i) < 30 ? 1 : 0);
            }
        }
    }
}
