package patina.formats.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import patina.spi.io.Scan;
import patina.storage.TextFile;

class TableParserTest {
    @Property(tries = 300, seed = "1")
    void everyWayOfSavingGivesTheSameNumbers(
            @ForAll @Size(6) List<@IntRange(min = -99_999, max = 99_999) Integer> hundredths,
            @ForAll @IntRange(max = 3) int dialect,
            @ForAll @IntRange(max = 3) int encoding,
            @ForAll boolean title,
            @ForAll boolean windows)
            throws IOException {
        String separator = List.of(",", ";", "\t", "  ").get(dialect);
        List<String> cells = hundredths.stream()
                .map(n -> String.format(dialect == 1 ? Locale.GERMANY : Locale.ROOT, "%.2f", n / 100.0))
                .toList();
        String text = (title ? "Probe 7, left\n\n" : "") + String.join(separator, "x", "y", "z") + "\n"
                + String.join(separator, cells.subList(0, 3)) + "\n\n" + String.join(separator, cells.subList(3, 6))
                + "\n";
        Charset charset = List.of(
                        StandardCharsets.UTF_8,
                        StandardCharsets.UTF_8,
                        StandardCharsets.UTF_16LE,
                        StandardCharsets.UTF_16BE)
                .get(encoding);
        Table table = TableParser.parse(TextFile.decode(
                ((encoding > 0 ? "\uFEFF" : "") + (windows ? text.replace("\n", "\r\n") : text)).getBytes(charset)));
        assertThat(table.header()).containsExactly("x", "y", "z");
        assertThat(table.rows().stream().flatMapToDouble(Arrays::stream).boxed())
                .isEqualTo(hundredths.stream().map(n -> n / 100.0).toList());
    }

    @Property(tries = 1000, seed = "2")
    void anyTextIsReadOrRefusedWithACause(
            @ForAll @Chars({'1', '0', ',', '.', ';', '\t', ' ', '\n', '"', 'x', 'e', '-', '#'}) String text) {
        assertThat(catchThrowable(() -> TableParser.parse(text).array()))
                .satisfiesAnyOf(e -> assertThat(e).isNull(), e -> assertThat(e).isInstanceOf(IOException.class));
    }

    @ParameterizedTest
    @ValueSource(strings = {"700,\"2,051.96\"\n710,\"1,540\"", "700\t2,051.96\n710\t1,540", "700;2.051,96\n710;1.540"})
    void marksForThousandsAreDroppedWhereDecimalsShowThem(String text) throws IOException {
        assertThat(TableParser.parse(text).column(1)).containsExactly(2051.96, 1540);
    }

    @Test
    void whatIsAmbiguousOrBrokenIsNamed() {
        assertThatThrownBy(() -> TableParser.parse("1,234\t5\n2,345\t6")).hasMessageContaining("decimals or thousands");
        assertThatThrownBy(() -> TableParser.parse("1,2,3\n#DIV/0!,5,6")).hasMessageContaining("#DIV/0!");
        assertThatThrownBy(() -> TableParser.parse("a,b,c\n1,2,\n4,5,")).hasMessageContaining("names 3 columns");
        assertThatThrownBy(() -> TableParser.parse("1,5;2.5")).hasMessageContaining("one decimal mark");
        assertThatThrownBy(() -> TableParser.parse("1,2,3\n4,5")).hasMessageContaining("line 2 has 2 cells");
        assertThatThrownBy(() -> TableParser.parse("1,2,3\n4,n/a,6"))
                .hasMessageContaining("line 2, column 2 holds 'n/a'");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Time (ns),a,b\n0,1,2\n25,3,4\n",
                "a,b,t (ns)\n1,2,0\n3,4,25\n",
                "time,a,b\nns,mV,-\n0,1,2\n25,3,4\n"
            })
    void aTimeColumnGivesTheTimeStep(String text, @TempDir Path folder) throws IOException {
        Scan scan = new TextReader()
                .open(Files.writeString(folder.resolve("traces.csv"), text))
                .scan()
                .orElseThrow();
        assertThat(scan.dt().orElseThrow()).isCloseTo(25e-9, within(1e-15));
        assertThat(scan.data().read().values()).containsExactly(1, 2, 3, 4);
    }

    @Test
    void numberedChannelsTakeTheOrderOfTheirNumbers() throws IOException {
        assertThat(TableParser.parse("ch10,ch2,ch1\n3,2,1\n6,5,4\n")
                        .inChannelOrder()
                        .array()
                        .read()
                        .values())
                .containsExactly(1, 2, 3, 4, 5, 6);
    }

    @Test
    void positionsMayHaveAsManyLabelsAsNumbers() throws IOException {
        String table = "name,x,y,remark\na,%s,2,ok\nb,3,4,ok\n";
        assertThat(TableParser.parse(table.formatted("1")).array().read().values())
                .containsExactly(1, 2, 3, 4);
        assertThatThrownBy(() -> TableParser.parse(table.formatted("n/a"))).hasMessageContaining("line 2, column 2");
    }
}
