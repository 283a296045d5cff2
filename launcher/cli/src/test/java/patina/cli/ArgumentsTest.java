package patina.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import patina.options.Field;
import patina.spi.InputException;

class ArgumentsTest {
    private static Arguments parse(String call) {
        return Arguments.parse(ReconstructCommand.COMMAND, List.of(("reconstruct scan.h5 " + call).split(" ")));
    }

    @Test
    void theLaterOfTwoFlagsHoldsAndSettingsAddUp() throws IOException {
        Arguments arguments = parse("--pixel 1e-4 --pixel=2e-4 --set a=1 --set b=2");
        assertThat(arguments.options().get(Field.PIXEL)).contains(2e-4);
        assertThat(arguments.all(Flag.SET)).containsExactly("a=1", "b=2");
    }

    @Test
    void flagsForAnotherProcessGiveTheSameArguments() {
        List<String> flags = parse("--centre=-1e-3,0 --envelope --threads 2").flagsWithout(List.of(Flag.THREADS));
        assertThat(flags).containsExactly("--centre=-1e-3,0", "--envelope");
        assertThat(parse(String.join(" ", flags)).flagsWithout(List.of())).isEqualTo(flags);
    }

    @Test
    void aPlanIsAnInputThatNoOutputMayReplace() throws IOException {
        assertThat(parse("--plan plan.json --sound-speed map.npy").inputs())
                .containsExactlyInAnyOrder("scan.h5", "plan.json", "map.npy");
    }

    @Test
    void aWrongCallNamesItsFault() {
        Map.of(
                        "--pix 1e-4",
                        "has no flag --pix",
                        "--pixel",
                        "--pixel needs a value",
                        "other.h5",
                        "got 2 operands",
                        "--pixel 0,1",
                        "no number for --pixel")
                .forEach((call, cause) -> assertThatThrownBy(() -> parse(call).options())
                        .isInstanceOf(InputException.class)
                        .hasMessageContaining(cause));
    }
}
