package patina.saved;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import patina.spi.FloatArray;

class SafetensorsTest {
    @Property(tries = 100, seed = "1")
    void safetensorsKeepValuesAndText(
            @ForAll @Size(max = 20) float[] values, @ForAll @CharRange(to = '\u04ff') String note) throws IOException {
        Safetensors read = Safetensors.parse(
                new Safetensors(Map.of("note", note), Map.of("a", FloatArray.of(values, values.length))).toBytes());
        assertThat(read.metadata()).containsEntry("note", note);
        assertThat(read.tensors().get("a").values()).isEqualTo(values);
    }

    @Property(tries = 400, seed = "2")
    void damagedSafetensorsParseOrFailWithACause(@ForAll @IntRange(max = 1000) int place, @ForAll byte value) {
        byte[] bytes = new Safetensors(Map.of("k", "v"), Map.of("a", FloatArray.zeros(2, 3))).toBytes();
        assertThatThrownBy(() -> Safetensors.parse(Arrays.copyOf(bytes, place % bytes.length)))
                .isInstanceOf(IOException.class);
        bytes[place % bytes.length] = value;
        assertThat(catchThrowable(() -> Safetensors.parse(bytes)))
                .satisfiesAnyOf(e -> assertThat(e).isNull(), e -> assertThat(e).isInstanceOf(IOException.class));
    }
}
