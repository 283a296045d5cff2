package patina.engine;

import java.util.Optional;
import patina.spi.Setup;
import patina.spi.Waves;

/** The reasons that many providers give for not serving a setup. */
public final class Objections {
    private Objections() {}

    /** Returns the reason unless the condition holds. */
    public static Optional<String> unless(boolean condition, String reason) {
        return condition ? Optional.empty() : Optional.of(reason);
    }

    /** Objects to maps and absorption. */
    public static Optional<String> unlessIdealMedium(Setup setup) {
        return unless(setup.medium().isIdeal(), "it needs a uniform medium without absorption");
    }

    /** Objects to volumes. */
    public static Optional<String> unless2d(Setup setup) {
        return unless(setup.grid().dimensions() == 2, "it needs a 2D image");
    }

    /** Objects to 3D waves from a slice. */
    public static Optional<String> unlessGridWaves(Setup setup) {
        return unless(setup.waves() == Waves.GRID, "it does not model 3D waves from a slice");
    }
}
