package patina.experiments;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import patina.embed.Choice;
import patina.host.Run;
import patina.saved.Architecture;
import patina.spi.FloatArray;
import patina.spi.Setup;

/** Gives what a scanner records of images: by the chosen forward model, or else by the most accurate one. */
public final class Simulator implements AutoCloseable {
    private final Run run;

    public Simulator(Workbench bench, Setup setup, Choice choice) {
        run = Run.simulation(
                bench.plugins(), setup, PairMaker.withSimulator(Workbench.selection(choice), setup), bench::note);
    }

    /** Simulates some images side by side, and adds noise to each frame in turn. */
    public List<FloatArray> record(List<FloatArray> images, UnaryOperator<FloatArray> noise) {
        FloatArray data = run.simulate(FloatArray.stack(images));
        List<FloatArray> frames = new ArrayList<>();
        for (int i = 0; i < images.size(); i++) {
            frames.add(noise.apply(data.frame(i)));
        }
        return frames;
    }

    Architecture architecture() {
        return run.architecture();
    }

    @Override
    public void close() {
        run.close();
    }
}
