package patina.trainer;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import patina.services.Trainer;
import patina.storage.AtomicFile;

/** The CSV log of a run: one line for each step. */
final class TrainingLog {
    private static final String HEADER = "step,loss,validation_psnr";

    private final Path file;
    private final List<Trainer.Entry> entries = new ArrayList<>();

    /** Opens the log, and drops what it holds beyond the checkpoint that the run starts from. */
    TrainingLog(Path folder, int stepsDone) throws IOException {
        file = folder.resolve("log.csv");
        if (stepsDone > 0 && Files.exists(file)) {
            Files.readAllLines(file).stream()
                    .skip(1)
                    .limit(stepsDone)
                    .map(line -> line.split(",", -1))
                    .filter(cells -> cells.length == 3)
                    .forEach(cells -> entries.add(new Trainer.Entry(
                            Integer.parseInt(cells[0]),
                            Double.parseDouble(cells[1]),
                            cells[2].isEmpty() ? Double.NaN : Double.parseDouble(cells[2]))));
        }
        String text = HEADER + "\n" + entries.stream().map(TrainingLog::line).collect(Collectors.joining());
        AtomicFile.write(file, text.getBytes(StandardCharsets.UTF_8));
    }

    void add(Trainer.Entry entry) throws IOException {
        entries.add(entry);
        try {
            Files.writeString(file, line(entry), StandardOpenOption.APPEND);
        } catch (IOException e) {
            throw new IOException("Cannot write " + file + ": " + e.getMessage(), e);
        }
    }

    List<Trainer.Entry> entries() {
        return Collections.unmodifiableList(entries);
    }

    private static String line(Trainer.Entry entry) {
        String psnr = Double.isNaN(entry.validationPsnr()) ? "" : Float.toString((float) entry.validationPsnr());
        return entry.step() + "," + (float) entry.loss() + "," + psnr + "\n";
    }
}
