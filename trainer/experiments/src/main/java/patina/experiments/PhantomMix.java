package patina.experiments;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import patina.host.Plugins;
import patina.services.Dataset;
import patina.services.Retinas;
import patina.spi.FloatArray;
import patina.spi.Grid;
import patina.spi.Medium;
import patina.spi.PlanarSensor;
import patina.spi.Setup;
import patina.spi.TimeAxis;

/** Draws the phantoms of problems that are made on the fly: retinas if there are any, vessel trees, shapes, tissue and bodies. */
final class PhantomMix implements AutoCloseable {
    private static final int PATCHES = 2500;

    private final Plugins plugins;
    private final Optional<Path> retinas;
    private final Painters painters;
    private final Map<String, List<Retinas.Patch>> patches = new HashMap<>();

    PhantomMix(Plugins plugins, Optional<Path> retinas) {
        this.plugins = plugins;
        this.retinas = retinas;
        painters = new Painters(plugins, List.of());
    }

    /** Returns a phantom for a grid. Some are drawn twice as large, as they are on a large image. */
    FloatArray draw(Grid grid, Dataset.Split split, int refinement, SplittableRandom random) {
        double kind = random.nextDouble();
        if (grid.dimensions() == 3) {
            return volume(grid, kind < 0.45 ? "vessels" : "tissue", refinement, random);
        }
        int zoom = random.nextDouble() < 0.2 && grid.size(0) % 2 == 0 && grid.size(1) % 2 == 0 ? 2 : 1;
        if (kind < 0.24 && retinas.isPresent()) {
            List<Retinas.Patch> all = patches.computeIfAbsent(split + " " + grid, key -> cut(grid, split));
            if (!all.isEmpty()) {
                return all.get(random.nextInt(all.size())).draw(refinement);
            }
        }
        String name = kind < 0.36 ? "vessels" : kind < 0.44 ? "shapes" : kind < 0.76 ? "tissue" : "bodies";
        Grid drawn = Grid.of(1, grid.size(0) / zoom, grid.size(1) / zoom);
        Setup setup = Setup.builder(drawn, PlanarSensor.line(1, 1), TimeAxis.of(2, 1), Medium.of(1))
                .build();
        return painters.phantom(name, setup, random.nextLong()).draw(refinement * zoom);
    }

    /** Voxels are often half the pitch, where all that the plane resolves is twice as large. */
    private FloatArray volume(Grid grid, String name, int refinement, SplittableRandom random) {
        int zoom = random.nextDouble() < 0.3 && Arrays.stream(grid.shape()).allMatch(size -> size % 2 == 0) ? 2 : 1;
        Grid drawn =
                Grid.of(1, Arrays.stream(grid.shape()).map(size -> size / zoom).toArray());
        Setup setup = Setup.builder(drawn, PlanarSensor.plane(1, 1, 1), TimeAxis.of(2, 1), Medium.of(1))
                .build();
        return painters.phantom(name, setup, random.nextLong()).draw(refinement * zoom);
    }

    private List<Retinas.Patch> cut(Grid grid, Dataset.Split split) {
        try {
            int count = split == Dataset.Split.TRAINING ? PATCHES : PATCHES / 25;
            return plugins.require(Retinas.class).patches(retinas.orElseThrow(), split, grid, count, 1);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        painters.close();
    }
}
