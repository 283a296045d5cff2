package patina.engine;

import java.util.stream.IntStream;
import patina.spi.Grid;
import patina.spi.Medium;
import patina.spi.PointSensor;
import patina.spi.Position;
import patina.spi.Setup;
import patina.spi.Surroundings;

/** Moves a 2D setup between the user's image and a grid that holds the whole subject. Centres are in metres from that of the setup at hand. */
public final class Reframing {
    private Reframing() {}

    /** Returns the same scanner as seen from another grid, with a medium on that grid. */
    public static Setup onto(Setup setup, Surroundings whole) {
        return setup.toBuilder()
                .grid(whole.grid())
                .sensor(PointSensor.of(setup.sensor().positions(setup.grid()).stream()
                        .map(place -> place.minus(whole.centre()))
                        .toList()))
                .placement(setup.placement().centredOn(setup.placement().locate(whole.centre())))
                .medium(whole.medium())
                .build();
    }

    /** Undoes {@link #onto} for a setup whose medium or scanner has changed since. The image gets its part of the maps, and the whole as its surroundings. */
    public static Setup back(Setup changed, Position centre, Setup image) {
        Medium part = Pictures.resampled(changed.medium(), changed.grid(), image.grid(), centre.times(-1));
        boolean mapped = part.soundSpeeds().rank() > 0 || part.outline().isPresent();
        return changed.toBuilder()
                .grid(image.grid())
                .sensor(image.sensor())
                .placement(image.placement())
                .medium(
                        mapped
                                ? part.withSurroundings(Surroundings.of(changed.grid(), centre, changed.medium()))
                                : part)
                .build();
    }

    /** Tells whether the surroundings have speeds that the image's own, going on from its edge, do not stand for. */
    public static boolean needsSurroundings(Setup setup) {
        return setup.medium()
                .surroundings()
                .filter(whole -> whole.medium().soundSpeeds().rank() > 0 && !isEvenBeyond(whole, setup))
                .isPresent();
    }

    private static boolean isEvenBeyond(Surroundings whole, Setup setup) {
        float[] speeds = whole.medium().soundSpeeds().values();
        float water = setup.medium().soundSpeeds().values()[0];
        Grid grid = setup.grid();
        return IntStream.range(0, speeds.length).allMatch(i -> {
            Position place = Pictures.place(whole.grid(), i).plus(whole.centre());
            boolean within = Math.abs(place.x()) < (grid.size(1) - 1) * grid.pixel() / 2
                    && Math.abs(place.y()) < (grid.size(0) - 1) * grid.pixel() / 2;
            return within || Math.abs(speeds[i] - water) < 0.5;
        });
    }
}
