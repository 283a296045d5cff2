package patina.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import patina.spi.FloatArray;
import patina.spi.Pulse;
import patina.spi.Series;
import patina.spi.Stage;

class StagedTest {
    private final List<Integer> read = new ArrayList<>();

    private final Series input = new Series() {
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
            return Pulse.of(10 * frame, 800, 1);
        }

        @Override
        public FloatArray values(int frame, int wavelength) {
            read.add(frame);
            return FloatArray.generate(i -> frame, 2);
        }
    };

    @Test
    void mergedFramesTakeTheMiddleOfTheirTimes() {
        Series merged = new Staged(
                "stage",
                new Stage() {
                    @Override
                    public int merged() {
                        return 2;
                    }

                    @Override
                    public FloatArray apply(Series series, int frame, int wavelength) {
                        return series.values(2 * frame, wavelength);
                    }
                },
                input,
                new int[] {2});
        assertThat(IntStream.range(0, merged.frames())
                        .mapToObj(frame -> merged.pulse(frame, 0).seconds()))
                .containsExactly(5.0, 25.0, 40.0);
    }

    @Test
    void aStagesWindowIsReadOnce() {
        Series differences = new Staged(
                "stage",
                new Stage() {
                    @Override
                    public int window() {
                        return 2;
                    }

                    @Override
                    public FloatArray apply(Series series, int frame, int wavelength) {
                        series.values(Math.max(0, frame - 1), wavelength);
                        return series.values(frame, wavelength);
                    }
                },
                input,
                new int[] {2});
        IntStream.range(0, 5).forEach(frame -> differences.values(frame, 0));
        assertThat(read).containsExactly(0, 1, 2, 3, 4);
    }

    @Test
    void aStageThatBreaksItsContractIsNamed() {
        Series broken =
                new Staged("stage 'mine'", (series, frame, wavelength) -> FloatArray.zeros(3), input, new int[] {2});
        assertThatThrownBy(() -> broken.values(0, 0)).hasMessageContaining("stage 'mine' must give 2 finite values");
    }
}
