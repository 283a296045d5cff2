package patina.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import patina.saved.SetupJson;
import patina.saved.SurroundingsTable;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Medium;
import patina.spi.Position;
import patina.spi.RingSensor;
import patina.spi.Setup;
import patina.spi.Surroundings;
import patina.spi.TimeAxis;

class SurroundingsTest {
    private static final Grid WIDE = Grid.of(1e-4, 121, 121);
    private static final Position DISC = new Position(1e-3, -1e-3, 0);
    private static final double RADIUS = 4e-3;

    /** A part of a disc of 1600 m/s in water of 1450, seen by a ring. */
    private static Setup part(Grid grid) {
        Medium disc = Medium.of(1)
                .withSoundSpeed(FloatArray.generate(
                        i -> Pictures.place(WIDE, i).length() < RADIUS ? 1600 : 1450, WIDE.shape()));
        Setup image = Setup.builder(grid, RingSensor.ring(16, 12e-3), TimeAxis.of(400, 5e-8), Medium.of(1500))
                .build();
        return Reframing.back(Reframing.onto(image, Surroundings.of(WIDE, DISC, disc)), DISC, image);
    }

    @Test
    void raysFromAPartOfABodyCrossTheRest() {
        Setup setup = SetupJson.read(SetupJson.write(part(Grid.of(5e-5, 33, 33))));
        TravelTimes times = TravelTimes.of(setup, 1, 16, 16).orElseThrow();
        for (int d = 0; d < 16; d++) {
            Position place = setup.sensor().positions(setup.grid()).get(d);
            double along = DISC.dot(place) / place.length();
            double chord = along + Math.sqrt(along * along + RADIUS * RADIUS - DISC.dot(DISC));
            assertThat(times.at(d, 16, 16) * 5e-5 / setup.medium().soundSpeed())
                    .isCloseTo(chord / 1600 + (place.length() - chord) / 1450, within(1e-8));
        }
        assertThat(SetupJson.version(setup)).isEqualTo(4);
    }

    @Test
    void anImageThatHoldsTheBodyNeedsNoneAndOtherSpeedsDropThem() {
        assertThat(Reframing.needsSurroundings(part(Grid.of(2e-4, 64, 64)))).isFalse();
        assertThat(part(Grid.of(5e-5, 33, 33)).medium().withSoundSpeed(1500).surroundings())
                .isEmpty();
    }

    @Test
    void aTableWithoutEvenPlacesIsRefused() {
        assertThatThrownBy(() -> SurroundingsTable.read(FloatArray.generate(i -> 1500, 5, 5)))
                .hasMessageContaining("rise in equal steps");
    }

    @Test
    void raysServeABareMapOnlyWhereAWaveSolverIsSlow() {
        IntFunction<Setup> ring = side -> Setup.builder(
                        Grid.of(1e-4, side, side),
                        RingSensor.ring(16, side * 1e-4),
                        TimeAxis.of(4 * side, 4e-8),
                        Medium.of(1).withSoundSpeed(FloatArray.generate(i -> 1500 + i % 2, side, side)))
                .build();
        assertThat(TravelTimes.arePreferred(ring.apply(32))).isFalse();
        assertThat(TravelTimes.arePreferred(ring.apply(200))).isTrue();
    }
}
