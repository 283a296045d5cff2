package patina.scan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class PositionsTest {
    private final List<String> notes = new ArrayList<>();

    private Positions of(double... millimetres) {
        return Positions.of(
                Arrays.stream(millimetres).mapToObj(each -> each / 1e3).toList(), notes::add);
    }

    @Test
    void scatteredReadingsOfOnePlaceAreJoined() {
        Positions found = of(59.65, 60.65, 59.68, 60.64, 59.65, 60.67, 59.70, 60.65);
        assertThat(found.frames()).containsExactly(List.of(0, 2, 4, 6), List.of(1, 3, 5, 7));
        assertThat(found.millimetres()).containsExactly(59.65, 60.65);
        assertThat(notes).singleElement().asString().contains("0.050 mm apart");
    }

    @Test
    void aScanInFineStepsKeepsThem() {
        assertThat(of(1, 1.03, 1.06, 1.09, 1.12).millimetres()).hasSize(5);
        assertThat(notes).isEmpty();
    }

    @Test
    void positionsOfUnequalLengthsGetAWarning() {
        of(1, 2, 1, 2, 1, 2.3);
        assertThat(notes).singleElement().asString().contains("Warning", "from 1 to 3 frames");
    }
}
