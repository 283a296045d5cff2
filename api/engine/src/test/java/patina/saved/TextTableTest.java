package patina.saved;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class TextTableTest {
    private final TextTable table = new TextTable(List.of("name", "value"), List.of(List.of("=SUM(1,2)<b>", "-1.5")));

    @Test
    void aNameStaysTextInASpreadsheetAndANumberStaysANumber() {
        assertThat(table.csv()).isEqualTo("name,value\n\"'=SUM(1,2)<b>\",-1.5\n");
    }

    @Test
    void aNameStaysTextInAPage() {
        assertThat(table.html()).contains("&lt;b&gt;").doesNotContain("<b>");
    }
}
