package patina.trainer;

import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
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

    private final @Nullable VolumePainter volumes;

    private interface VolumePainter {
        FloatArray draw(Grid grid, int refinement, SplittableRandom random);
    }

    private Painted(
            String name,
            String description,
            BiFunction<Canvas, SplittableRandom, FloatArray> painter,
            @Nullable VolumePainter volumes) {
        this.volumes = volumes;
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
        return volumes == null ? Objections.unless2d(setup) : Optional.empty();
    }

    @Override
    public PhantomSource create(Context context) {
        Grid grid = context.setup().grid();
        VolumePainter deep = volumes;
        return (seed, refinement) -> deep != null && grid.dimensions() == 3
                ? deep.draw(grid, refinement, new SplittableRandom(seed))
                : painter.apply(new Canvas(grid, refinement), new SplittableRandom(seed));
    }

    /** Offers {@link VesselTrees}, and {@link VesselVolume} for a volume. */
    @Component(service = PhantomProvider.class)
    public static final class OfVessels extends Painted {
        /** For Declarative Services. */
        public OfVessels() {
            super("vessels", "Branching vessel trees, in an image or a volume", VesselTrees::draw, VesselVolume::draw);
        }
    }

    /** Offers {@link Shapes}. */
    @Component(service = PhantomProvider.class)
    public static final class OfShapes extends Painted {
        /** For Declarative Services. */
        public OfShapes() {
            super("shapes", "Discs, points, smooth regions and skin lines", Shapes::draw, null);
        }
    }

    /** Offers {@link Tissue}, and {@link TissueVolume} for a volume. */
    @Component(service = PhantomProvider.class)
    public static final class OfTissue extends Painted {
        /** For Declarative Services. */
        public OfTissue() {
            super(
                    "tissue",
                    "Organs and vessels under fading light; in a volume, vessels with a skin and a faint ground",
                    Tissue::draw,
                    TissueVolume::draw);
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
                    Tissue::drawFilled,
                    null);
        }
    }
}
