package patina.trainer;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import patina.services.Dataset;
import patina.spi.InputException;

/** Finds the photographs and vessel masks in a DRIVE, CHASE_DB1 or HRF folder, and shares the subjects out. */
final class RetinaFolder {
    /** The first observer's mask in each layout. Group 1 names the photograph; group 2, the subject. */
    private static final List<Pattern> MASKS = Stream.of(
                    "((\\d+))_manual1\\.\\w+", "(image_(\\d+)[lr])_1stho\\.\\w+", "((\\d+_(?:h|g|dr)))\\.tiff?")
            .map(Pattern::compile)
            .toList();

    record Eye(String subject, Path photograph, Path mask) {}

    private RetinaFolder() {}

    /** The last seventh of the subjects is for testing and the fourteenth before it for validation; each gets one at least. */
    static List<Eye> eyes(Path folder, Dataset.Split split) throws IOException {
        List<Eye> eyes = all(folder);
        List<String> subjects =
                eyes.stream().map(Eye::subject).distinct().sorted().toList();
        if (subjects.size() < 3) {
            throw new InputException(
                    "%s holds %d subjects with a photograph and a vessel mask; 3 are needed. Give a DRIVE, CHASE_DB1 or HRF folder.",
                    folder, subjects.size());
        }
        int test = subjects.size() - Math.max(1, subjects.size() / 7);
        int validation = test - Math.max(1, subjects.size() / 14);
        List<String> chosen =
                switch (split) {
                    case TRAINING -> subjects.subList(0, validation);
                    case VALIDATION -> subjects.subList(validation, test);
                    case TEST -> subjects.subList(test, subjects.size());
                };
        return eyes.stream().filter(eye -> chosen.contains(eye.subject())).toList();
    }

    private static List<Eye> all(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            throw new InputException("There is no folder %s. Give a DRIVE, CHASE_DB1 or HRF folder.", folder);
        }
        List<Path> files;
        try (Stream<Path> walk = Files.walk(folder.toRealPath(), 4)) {
            files = walk.filter(Files::isRegularFile).sorted().toList();
        }
        List<Eye> eyes = new ArrayList<>();
        for (Path mask : files) {
            MASKS.stream()
                    .map(pattern -> pattern.matcher(nameOf(mask)))
                    .filter(Matcher::matches)
                    .findFirst()
                    .ifPresent(name -> files.stream()
                            .filter(file -> !file.equals(mask)
                                    && nameOf(file)
                                            .matches(name.group(1) + "(_training\\.\\w+|_test\\.\\w+|\\.jpe?g|\\.png)"))
                            .findFirst()
                            .ifPresent(photograph -> eyes.add(new Eye(name.group(2), photograph, mask))));
        }
        return eyes;
    }

    private static String nameOf(Path file) {
        return file.getFileName().toString().toLowerCase(Locale.ROOT);
    }
}
