package patina.trainer;

import ai.djl.ndarray.NDManager;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.function.Consumer;
import org.osgi.service.component.annotations.Component;
import patina.services.Dataset;
import patina.services.Problems;
import patina.services.Trainer;
import patina.spi.InputException;
import patina.spi.TrainableSolver;

/** Offers training. */
@Component(service = Trainer.class)
public final class SolverTrainer implements Trainer {
    @Override
    public Problems problems(Dataset dataset, Plan plan, TrainableSolver solver, NDManager manager) {
        return new Sampler(dataset, plan, solver, manager);
    }

    @Override
    public double train(Job job, Consumer<List<Entry>> observer, Consumer<String> warnings) throws IOException {
        Files.createDirectories(job.folder());
        // The operating system drops this lock with the process, so a killed run never blocks the next.
        try (FileChannel channel = FileChannel.open(
                        job.folder().resolve(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                FileLock lock = channel.tryLock()) {
            if (lock == null) {
                throw new InputException(
                        "Another process is training in %s. Stop it, or choose another folder.", job.folder());
            }
            return new TrainingRun(job, warnings).run(observer);
        }
    }
}
