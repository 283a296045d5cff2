package patina.batch;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * What became of one scan. It is stored as JSON, so its components' names are part of the study's format.
 *
 * @param version the format's version
 * @param input what the scan's file was
 * @param recipe the digest of all else that decides the outputs
 * @param error why it failed, or an empty text
 * @param outputs the size in bytes of each file that was written, by name
 * @param shape the sizes of the images' array
 * @param notes what Patina warned of or found in the data
 * @param thumbnail a small PNG of the first image, in Base64
 */
record Outcome(
        int version,
        Input input,
        String recipe,
        String error,
        Map<String, Long> outputs,
        String shape,
        String solver,
        double meanResidual,
        double worstResidual,
        double seconds,
        List<String> notes,
        String thumbnail,
        Analysis.Result analysis) {
    static final int VERSION = 3;

    /** Version 1 has no analysis. Version 2 has the regions' table within it, which is made again like all that another build gave. */
    Outcome {
        analysis = Objects.requireNonNullElse(analysis, Analysis.Result.NONE);
    }

    /** Returns these images with what was made of them, or with why nothing could be. */
    Outcome with(Analysis.Result result, Map<String, Long> written, String failure) {
        return new Outcome(
                VERSION,
                input,
                recipe,
                failure,
                written,
                shape,
                solver,
                meanResidual,
                worstResidual,
                seconds,
                notes,
                thumbnail,
                result);
    }

    List<String> allNotes() {
        return Stream.concat(notes.stream(), analysis.notes().stream())
                .distinct()
                .toList();
    }

    /** A file's reference, its size and times, and the digest of its bytes. */
    record Input(String reference, String stamp, String digest) {
        static Input of(ScanEntry scan) {
            return new Input(scan.reference(), Digests.stamp(scan.file()), Digests.contents(scan.file()));
        }

        /** A file that was only touched, copied or moved is read again, but not reconstructed again. */
        boolean isStill(ScanEntry scan) {
            String array = scan.reference().substring(scan.file().toString().length());
            boolean sameArray = reference.endsWith(scan.file().getFileName() + array);
            return sameArray
                    && (stamp.equals(Digests.stamp(scan.file())) || digest.equals(Digests.contents(scan.file())));
        }
    }

    static Outcome failure(Input input, String recipe, String error) {
        return new Outcome(
                VERSION, input, recipe, error, Map.of(), "", "", 0, 0, 0, List.of(), "", Analysis.Result.NONE);
    }

    /** Tells whether a stored record names its input, and no outputs but the scan's own. */
    boolean isWhole(String name) {
        return !input.reference().isEmpty()
                && !recipe.isEmpty()
                && ScanEntry.outputsOf(name).containsAll(outputs.keySet());
    }

    boolean succeeded() {
        return error.isEmpty();
    }
}
