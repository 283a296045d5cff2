package patina.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.geom.Path2D;
import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import patina.spi.Position;

class GeoJsonTest {
    private static String box(int from, int to) {
        return "[[%1$d,%1$d],[%2$d,%1$d],[%2$d,%2$d],[%1$d,%2$d],[%1$d,%1$d]]".formatted(from, to);
    }

    private static int area(String json) throws IOException {
        return Polygons.fill(GeoJson.read(json).get(0).rings(), 20, 20).cardinality();
    }

    @Test
    void fillingAgreesWithJavasOwnTestOfEachPixel() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 200; trial++) {
            int steps = trial % 2 == 0 ? 1 : 1024;
            List<Position> ring = Stream.generate(() -> new Position(
                            random.nextInt(-4 * steps, 16 * steps) / (double) steps,
                            random.nextInt(-4 * steps, 14 * steps) / (double) steps,
                            0))
                    .limit(7)
                    .toList();
            Path2D path = new Path2D.Double(Path2D.WIND_EVEN_ODD);
            path.moveTo(ring.get(6).x(), ring.get(6).y());
            ring.forEach(at -> path.lineTo(at.x(), at.y()));
            assertThat(Polygons.fill(List.of(ring), 10, 12).stream().toArray())
                    .containsExactly(IntStream.range(0, 120)
                            .filter(i -> path.contains(i % 12, Math.floorDiv(i, 12)))
                            .toArray());
        }
    }

    @Test
    void overlappingPartsAddUpAndHolesStay() throws IOException {
        assertThat(area("{type: MultiPolygon, coordinates: [[%s], [%s]]}".formatted(box(0, 4), box(2, 6))))
                .isEqualTo(28);
        assertThat(area("{type: Polygon, coordinates: [%s, %s]}".formatted(box(0, 6), box(2, 4))))
                .isEqualTo(32);
    }

    @Test
    void separatePartsAreWrittenAsPolygonsOfTheirOwn() throws IOException {
        String rings = "{type: Polygon, coordinates: [%s, %s, %s]}".formatted(box(0, 6), box(8, 10), box(2, 4));
        String written = GeoJson.write(GeoJson.read(rings));
        assertThat(written.replace(".0", ""))
                .contains(
                        "\"MultiPolygon\",\"coordinates\":[[%s,%s],[%s]]".formatted(box(0, 6), box(2, 4), box(8, 10)));
        assertThat(area(written)).isEqualTo(36);
    }

    @Test
    void aPointIsNamedAndLeftOut() throws IOException {
        GeoJson.Contents read = GeoJson.contents(
                "[{properties: {name: pin}, geometry: {type: Point, coordinates: [1, 1]}}, {geometry: {type: Polygon, coordinates: [%s]}}]"
                        .formatted(box(0, 2)));
        assertThat(read.skipped()).containsExactly("pin");
        assertThat(read.inMillimetres()).hasSize(1);
    }

    @Test
    void damageIsPlaced() {
        assertThatThrownBy(() -> GeoJson.read("{\"features\": [\n{\"a\": }]}"))
                .hasMessageContaining("at line 2 column");
        assertThatThrownBy(() -> GeoJson.read("[{}, {type: Polygon, coordinates: [[1, 2]]}]"))
                .hasMessageContaining("feature 2 is damaged");
    }
}
