package patina.trainer;

import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import org.osgi.service.component.annotations.Component;
import patina.engine.Objections;
import patina.spi.Context;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.PhantomProvider;
import patina.spi.PhantomSource;
import patina.spi.Setup;

/** The kinds of phantom that are painted on a {@link Canvas}, and so need no download. */
public abstract class Painted implements PhantomProvider {
    private final String name;
    private final String description;
    private final BiFunction<Canvas, SplittableRandom, FloatArray> painter;

    Painted(String name, String description, BiFunction<Canvas, SplittableRandom, FloatArray> painter) {
        this.name = name;
        this.description = description;
        this.painter = painter;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String description() {
        return description;
    }

    @Override
    public Optional<String> objection(Setup setup) {
        return Objections.unless2d(setup);
    }

    @Override
    public PhantomSource create(Context context) {
        Grid grid = context.setup().grid();
        return (seed, refinement) -> painter.apply(new Canvas(grid, refinement), new SplittableRandom(seed));
    }

    /** Offers {@link VesselTrees}, and {@link VesselVolume} for a volume. */
    @Component(service = PhantomProvider.class)
    public static final class OfVessels extends Painted {
        /** For Declarative Services. */
        public OfVessels() {
            super("vessels", "Branching vessel trees, in an image or a volume", VesselTrees::draw);
        }

        @Override
        public Optional<String> objection(Setup setup) {
            return Optional.empty();
        }

        @Override
        public PhantomSource create(Context context) {
            Grid grid = context.setup().grid();
            return grid.dimensions() == 2
                    ? super.create(context)
                    : (seed, refinement) -> VesselVolume.draw(grid, refinement, new SplittableRandom(seed));
        }
    }

    /** Offers {@link Shapes}. */
    @Component(service = PhantomProvider.class)
    public static final class OfShapes extends Painted {
        /** For Declarative Services. */
        public OfShapes() {
            super("shapes", "Discs, points, smooth regions and skin lines", Shapes::draw);
        }
    }

    /** Offers {@link Tissue}. */
    @Component(service = PhantomProvider.class)
    public static final class OfTissue extends Painted {
        /** For Declarative Services. */
        public OfTissue() {
            super("tissue", "Organs with rims and texture, and vessels, under fading light", Tissue::draw);
        }
    }

    /** Offers {@link Tissue}'s filled bodies. */
    @Component(service = PhantomProvider.class)
    public static final class OfBodies extends Painted {
        /** For Declarative Services. */
        public OfBodies() {
            super(
                    "bodies",
                    "Filled bodies, often wider than the image, with faint vessels on a bright ground",
                    Tissue::drawFilled);
        }
    }
}
