package patina.viewer;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import patina.embed.Choice;
import patina.embed.Reconstruction;
import patina.embed.ScanFile;
import patina.embed.ScanReconstructor;
import patina.options.ScanOptions;
import patina.spi.Finding;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Setting;
import patina.spi.Setup;

/**
 * One frame as a solver reconstructed it, with all that is needed to get it again.
 *
 * @param options the options that give the same setup without any search
 * @param choice the choice that gives the same solver
 * @param images the images by wavelength; those that were not asked for are missing
 * @param residual the relative residual of the first of them, or NaN
 */
record Result(
        ScanOptions options,
        Choice choice,
        String solver,
        Setup setup,
        int frame,
        SortedMap<Integer, FloatArray> images,
        double residual,
        Optional<String> objectionToUnmixing,
        List<String> notes) {
    /** The flags of the roles that the page can fill. */
    private static final Map<String, String> FLAGS = Map.of(
            "prior",
            "--prior",
            "preprocessor",
            "--preprocess",
            "calibrator",
            "--calibrate",
            "postprocessor",
            "--postprocess");

    /** The solver that follows the sliders. */
    static final Choice DIRECT = Choice.auto().solver("direct");

    /**
     * Reconstructs a frame at some wavelengths.
     *
     * @param judged whether to take the residual
     * @param beginning is told the number of each image before it is begun
     */
    static Result of(
            ScanFile scan,
            Choice choice,
            int frame,
            List<Integer> wavelengths,
            boolean judged,
            Notes notes,
            IntConsumer beginning) {
        try (ScanReconstructor reconstructor = scan.reconstructor(choice)) {
            SortedMap<Integer, FloatArray> images = new TreeMap<>();
            beginning.accept(0);
            Optional<Reconstruction> first =
                    judged ? Optional.of(reconstructor.reconstruct(frame, wavelengths.get(0))) : Optional.empty();
            first.ifPresent(result -> images.put(wavelengths.get(0), FloatArray.of(result.image(), result.shape())));
            for (int wavelength : wavelengths.subList(images.size(), wavelengths.size())) {
                beginning.accept(images.size());
                images.put(wavelength, reconstructor.image(frame, wavelength));
            }
            Setup setup = reconstructor.setup();
            String solver = first.map(Reconstruction::solver).orElse("direct");
            return new Result(
                    reconstructor.settledOptions(),
                    withoutSearch(choice.solver(solver), reconstructor.findings()),
                    solver,
                    setup,
                    frame,
                    images,
                    first.map(Reconstruction::residual).orElse(Double.NaN),
                    first.flatMap(Reconstruction::objectionToUnmixing),
                    notes.said());
        }
    }

    /** What Patina's own calibrators found is in the settled options. One that the page named may find more, so it runs again. */
    private static Choice withoutSearch(Choice choice, List<Finding> findings) {
        if (choice.components().stream()
                .anyMatch(each ->
                        each.key().equals("calibrator") && !List.of("", "auto").contains(each.value()))) {
            return choice;
        }
        Choice settled = choice.calibrate(List.of("none"));
        for (Setting hint :
                findings.stream().flatMap(finding -> finding.hints().stream()).toList()) {
            settled = settled.set(hint.key(), hint.value());
        }
        return settled;
    }

    void requireUnmixable() {
        objectionToUnmixing.ifPresent(reason -> {
            throw new InputException("This result cannot be unmixed: %s.", reason);
        });
    }

    /** Returns the words of the command that writes one of its images, given its setup file. */
    List<String> command(OpenScan scan, int wavelength) {
        ScanFile file = scan.required().file();
        List<String> words = new ArrayList<>(List.of(
                "patina",
                "reconstruct",
                new File(scan.reference).getAbsolutePath(),
                "--setup",
                "setup.toml",
                "--solver",
                solver));
        if (file.frames() > 1) {
            words.addAll(List.of("--frames", Integer.toString(frame)));
        }
        if (file.wavelengths() > 1 && wavelength >= 0) {
            words.addAll(List.of("--wavelengths", Integer.toString(wavelength)));
        }
        choice.components().stream()
                .filter(each -> FLAGS.containsKey(each.key()) && !each.value().isEmpty())
                .forEach(each -> words.addAll(List.of(String.valueOf(FLAGS.get(each.key())), each.value())));
        choice.settings().forEach(setting -> words.addAll(List.of("--set", setting.toString())));
        words.addAll(List.of("-o", wavelength >= 0 ? "image.npy" : "images.h5"));
        return words;
    }
}
