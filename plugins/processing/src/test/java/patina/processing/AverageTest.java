package patina.processing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import patina.spi.FloatArray;
import patina.spi.Pulse;
import patina.spi.Series;
import patina.spi.Setting;
import patina.spi.Stage;
import patina.testkit.Setups;
import patina.testkit.TestContext;

class AverageTest {
    @Test
    void missingPulsesDoNotCountAndAShortLastGroupIsNamed() {
        Series input = new Series() {
            @Override
            public int frames() {
                return 5;
            }

            @Override
            public int wavelengths() {
                return 1;
            }

            @Override
            public Pulse pulse(int frame, int wavelength) {
                return Pulse.of(frame, 800, 1);
            }

            @Override
            public FloatArray values(int frame, int wavelength) {
                return frame == 0 ? FloatArray.missing(2) : FloatArray.generate(i -> frame, 2);
            }
        };
        try (TestContext context = new TestContext(Setups.smallLine(), List.of(new Setting("frames", "3")))) {
            Stage stage = new Average().create(context);
            assertThat(stage.apply(input, 0, 0).values()).containsOnly(1.5f);
            assertThat(context.warnings()).isEmpty();
            assertThat(stage.apply(input, 1, 0).values()).containsOnly(3.5f);
            assertThat(context.warnings()).singleElement().asString().contains("only 2 frames");
        }
    }
}
