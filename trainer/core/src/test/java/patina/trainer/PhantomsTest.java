package patina.trainer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import patina.services.Dataset;
import patina.spi.FloatArray;
import patina.spi.Grid;

class PhantomsTest {
    private static final Grid GRID = Grid.of(1, 20, 32);

    /** Subject s has vessels of brightness s / 4, so a patch tells whose it is. The mask's palette has white first. */
    private static void eye(Path folder, String photograph, String mask, int subject) throws IOException {
        BufferedImage colour = new BufferedImage(64, 64, BufferedImage.TYPE_INT_RGB);
        byte[] levels = {-1, 0};
        BufferedImage vessels = new BufferedImage(
                64, 64, BufferedImage.TYPE_BYTE_BINARY, new IndexColorModel(1, 2, levels, levels, levels));
        for (int i = 0; i < 64 * 64; i++) {
            colour.setRGB(i % 64, i / 64, i / 64 < 8 && i % 64 < 8 ? 0xFFFFFF : 0x404040 * subject);
            vessels.setRGB(i % 64, i / 64, i % 16 == 12 ? -1 : 0xFF000000);
        }
        for (Map.Entry<String, BufferedImage> file :
                Map.of(photograph, colour, mask, vessels).entrySet()) {
            Path path = folder.resolve(file.getKey().formatted(subject));
            Files.createDirectories(path.getParent());
            ImageIO.write(file.getValue(), file.getKey().replaceFirst(".*\\.", ""), path.toFile());
        }
    }

    @ParameterizedTest
    @CsvSource({
        "training/images/2%d_training.tif, training/1st_manual/2%d_manual1.gif",
        "Image_0%dL.jpg, Image_0%dL_1stHO.png",
        "images/0%d_h.JPG, manual1/0%d_h.tif"
    })
    void eachLayoutGivesMaskedPatchesWithOneSubjectInOnePart(String photograph, String mask, @TempDir Path folder)
            throws IOException {
        for (int subject = 1; subject <= 3; subject++) {
            eye(folder, photograph, mask, subject);
        }
        for (Dataset.Split split : Dataset.Split.values()) {
            assertThat(new RetinaPatches().patches(folder, split, GRID, 4, 1))
                    .hasSize(4)
                    .map(patch -> patch.draw(1))
                    .allSatisfy(patch -> {
                        assertThat(patch.statistics().getMax()).isCloseTo((split.ordinal() + 1) / 4.0, within(0.06));
                        assertThat(patch.statistics().getAverage())
                                .isLessThan(0.15 * patch.statistics().getMax());
                    });
        }
    }

    static List<BiFunction<Canvas, SplittableRandom, FloatArray>> painters() {
        return List.of(VesselTrees::draw, Shapes::draw, Tissue::draw);
    }

    @ParameterizedTest
    @MethodSource("painters")
    void generatedPhantomsFollowTheirSeedAndStayInRange(BiFunction<Canvas, SplittableRandom, FloatArray> painter) {
        LongFunction<FloatArray> draw = seed -> painter.apply(new Canvas(GRID, 3), new SplittableRandom(seed));
        assertThat(draw.apply(1).shape()).containsExactly(60, 96);
        assertThat(draw.apply(1).values())
                .isEqualTo(draw.apply(1).values())
                .isNotEqualTo(draw.apply(2).values());
        LongStream.range(0, 50).mapToObj(draw).map(FloatArray::statistics).forEach(values -> {
            assertThat(values.getMax()).isBetween(0.1, 1.0);
            assertThat(values.getMin()).isNotNegative();
        });
    }
}
