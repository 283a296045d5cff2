package patina.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import org.junit.jupiter.api.Test;
import patina.host.Role;
import patina.host.Selection;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.saved.SetupJson;
import patina.scan.SetupPart;
import patina.spi.Couplant;
import patina.spi.Element;
import patina.spi.Finding;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Medium;
import patina.spi.PassBand;
import patina.spi.Position;
import patina.spi.RingSensor;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.spi.TimeAxis;
import patina.spi.Transducer;
import patina.spi.Waves;

class PlanJsonTest {
    private static final Setup GIVEN = Setup.builder(
                    Grid.of(1e-4, 40, 40), RingSensor.ring(8, 6e-3), TimeAxis.of(200, 5e-8), Medium.of(1500))
            .waves(Waves.SLICE)
            .build();

    private static final Setup FOUND = Setup.builder(
                    Grid.of(1.1e-4, 40, 40),
                    RingSensor.ring(8, 6.1e-3),
                    TimeAxis.of(200, 5.1e-8).withTimeZero(2.5),
                    Medium.of(1500)
                            .withDensity(FloatArray.generate(i -> 1000 + i, 40, 40))
                            .withAbsorption(0.5, 1.1)
                            .withOutline(FloatArray.generate(i -> i % 7, 40, 40))
                            .withCouplant(Couplant.of(1400, Position.ORIGIN, new Position(0, 1, 0), 0.01)))
            .waves(Waves.SLICE)
            .sliceThickness(OptionalDouble.of(2e-3))
            .blankedSamples(3)
            .passBand(new PassBand(1e5, 5e6))
            .deadChannels(List.of(2))
            .elements(Collections.nCopies(8, Element.POINT.withGain(1.2)))
            .transducer(Transducer.gaussian(3e6, 0.8))
            .build();

    private static String text() {
        Set<SetupPart> parts = SetupPart.changed(GIVEN, FOUND);
        Finding finding =
                Finding.of(FOUND, "Found it.").withMisfit(0.5, 0.2).withHints(List.of(new Setting("a.weight", "0.1")));
        return PlanJson.write(List.of(new Plan(
                        ScanOptions.none().with(Field.PIXEL, 1e-4),
                        "digest",
                        OptionalDouble.of(59.5),
                        FOUND,
                        parts,
                        List.of(new Found("lab", finding, parts)),
                        Selection.NONE.with(Role.SOLVER, "mine"),
                        List.of(new Setting("solver.file", "")),
                        "",
                        List.of())))
                .toString();
    }

    @Test
    void aChangeToAnyPartOfASetupSurvives() {
        Plan read = PlanJson.read(text(), "plan.json").get(0);
        assertThat(EnumSet.complementOf(EnumSet.copyOf(read.kept()))).containsExactly(SetupPart.WAVES);
        assertThat(SetupJson.write(SetupPart.copied(read.kept(), read.setup(), GIVEN)))
                .isEqualTo(SetupJson.write(FOUND));
        assertThat(read.hints()).containsExactly(new Setting("a.weight", "0.1"));
        assertThat(PlanJson.write(List.of(read))).hasToString(text());
    }

    @Test
    void aPlanThatIsCutAnywhereIsRefused() {
        String whole = text();
        for (int length = 0; length < whole.length(); length += 37) {
            String cut = whole.substring(0, length);
            assertThatThrownBy(() -> PlanJson.read(cut, "plan.json"))
                    .hasMessageContaining("plan.json is damaged or cut short");
        }
    }

    @Test
    void anotherVersionAndAnotherFileAreRefused() {
        assertThatThrownBy(() ->
                        PlanJson.read(text().replace("\"format_version\":1", "\"format_version\":2"), "plan.json"))
                .hasMessageContaining("format version 2");
        assertThatThrownBy(() -> PlanJson.read("{\"solver\": \"tv\"}", "old.h5"))
                .hasMessageContaining("old.h5 holds no plan");
    }
}
