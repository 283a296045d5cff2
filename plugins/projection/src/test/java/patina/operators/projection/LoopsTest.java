package patina.operators.projection;

import static org.assertj.core.api.Assertions.assertThat;

import ai.djl.ndarray.NDArray;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import patina.engine.LinearMap;
import patina.engine.Tensors;
import patina.engine.TravelTimes;
import patina.spi.DelayModel;
import patina.spi.FloatArray;
import patina.spi.RingSensor;
import patina.spi.Setup;
import patina.testkit.Setups;
import patina.testkit.TestContext;

class LoopsTest {
    /** A batch of 19 takes a full set of lanes and then single frames; one of 5 takes lanes that are partly empty. */
    @ParameterizedTest
    @CsvSource({"2, 19, 0", "2, 5, 0", "3, 19, 0", "2, 19, 80", "3, 19, 80"})
    void theTunedLoopsGiveTheBitsOfThePlainOnes(int dimensions, int frames, double contrast) {
        Setup even = dimensions == 2
                ? Setups.of(RingSensor.ring(7, 19 * Setups.PIXEL), 90, 137, 20)
                : Setups.of(Setups.bowl(9, 15 * Setups.PIXEL), 60, 6, 11, 9);
        Setup setup = even.toBuilder()
                .medium(even.medium()
                        .withSoundSpeed(FloatArray.generate(
                                i -> 1500 + contrast * Math.sin(0.01 * i),
                                even.grid().shape())))
                .build();
        assertSameBits(setup, TravelTimes.of(setup, new Tiles(setup.grid()).sides()), frames);
    }

    /** Neighbouring nodes differ by up to 60 pixels, so some squares span far more bins than a medium could make them. */
    @Test
    void theyDoSoUnderDelaysOfAnySteepness() {
        Setup setup = Setups.of(RingSensor.ring(7, 19 * Setups.PIXEL), 90, 40, 20);
        FloatArray delays =
                FloatArray.generate(i -> 30 + 30 * Math.sin(i * i), 7, DelayModel.nodes(40), DelayModel.nodes(20));
        assertSameBits(setup, Optional.of(TravelTimes.delayed(setup, delays)), 1);
    }

    private static void assertSameBits(Setup setup, Optional<TravelTimes> times, int frames) {
        Tiles tiles = new Tiles(setup.grid());
        Paths paths = new Paths(Facet.pieces(setup), times);
        Binning binning = new Binning(tiles, paths, new Bins(paths.reach(tiles, 0), 0.47, true));
        LinearMap plain = binning.asMap(count -> Loops.PLAIN);
        LinearMap tuned = binning.asMap(count -> Loops.tuned());
        assertThat(Loops.tuned().lanes()).isGreaterThan(1);
        try (TestContext context = new TestContext(setup, List.of())) {
            NDArray images = context.random(1, frames, setup.grid().shape());
            NDArray binned = plain.apply(images);
            assertThat(Tensors.toArray(tuned.apply(images)).values())
                    .isEqualTo(Tensors.toArray(binned).values());
            assertThat(Tensors.toArray(tuned.adjoint(binned)).values())
                    .isEqualTo(Tensors.toArray(plain.adjoint(binned)).values());
        }
    }
}
