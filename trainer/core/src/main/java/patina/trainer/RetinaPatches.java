package patina.trainer;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.osgi.service.component.annotations.Component;
import patina.services.Dataset;
import patina.services.Retinas;
import patina.spi.Grid;

/** Shares the wanted patches out among a folder's eyes. */
@Component(service = Retinas.class)
public final class RetinaPatches implements Retinas {
    @Override
    public List<Patch> patches(Path folder, Dataset.Split split, Grid grid, int count, long seed) throws IOException {
        List<RetinaFolder.Eye> eyes = RetinaFolder.eyes(folder, split);
        SplittableRandom random = new SplittableRandom(seed);
        List<Patch> patches = new ArrayList<>();
        for (int i = 0; i < eyes.size(); i++) {
            int share = (count - patches.size()) / (eyes.size() - i);
            patches.addAll(new Retina(eyes.get(i)).patches(grid, share, split == Dataset.Split.TRAINING, random));
        }
        return patches;
    }
}
