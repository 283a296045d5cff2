package patina.trainer;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.osgi.service.component.annotations.Component;
import patina.services.Dataset;
import patina.services.Phantoms;
import patina.spi.FloatArray;
import patina.spi.Grid;

/** Offers the three kinds of phantom. */
@Component(service = Phantoms.class)
public final class PhantomMaker implements Phantoms {
    @Override
    public List<FloatArray> retinal(Path folder, Dataset.Split split, Grid grid, int count, long seed)
            throws IOException {
        List<RetinaFolder.Eye> eyes = RetinaFolder.eyes(folder, split);
        SplittableRandom random = new SplittableRandom(seed);
        List<FloatArray> patches = new ArrayList<>();
        for (int i = 0; i < eyes.size(); i++) {
            int share = (count - patches.size()) / (eyes.size() - i);
            patches.addAll(Retina.read(eyes.get(i)).patches(grid, share, split == Dataset.Split.TRAINING, random));
        }
        return patches;
    }

    @Override
    public FloatArray vessels(Grid grid, long seed) {
        return VesselTrees.draw(new Canvas(grid), new SplittableRandom(seed));
    }

    @Override
    public FloatArray shapes(Grid grid, long seed) {
        return Shapes.draw(new Canvas(grid), new SplittableRandom(seed));
    }
}
