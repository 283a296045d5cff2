package patina.spi.io;

import java.util.Arrays;
import java.util.stream.IntStream;
import patina.spi.FloatArray;
import patina.spi.Setup;

/** Describes a file that is about to be written. */
public final class Output {
    /** What the frames are. */
    public enum Content {
        /** Images or volumes. */
        IMAGE,
        /** Recorded pressure. */
        DATA
    }

    private final String fileName;
    private final Content content;
    private final Setup setup;
    private final int[] stack;
    private final String provenance;

    private Output(String fileName, Content content, Setup setup, int[] stack, String provenance) {
        this.fileName = fileName;
        this.content = content;
        this.setup = setup;
        this.stack = stack.clone();
        this.provenance = provenance;
    }

    /** Describes a file of one frame. */
    public static Output of(String fileName, Content content, Setup setup) {
        return new Output(fileName, content, setup, new int[0], "{}");
    }

    /** Returns this output with leading axes, such as frames and wavelengths. */
    public Output withStack(int... sizes) {
        return new Output(fileName, content, setup, sizes, provenance);
    }

    /** Returns this output with a record of how it was made. */
    public Output withProvenance(String json) {
        return new Output(fileName, content, setup, stack, json);
    }

    /** Returns the name that the file will have. */
    public String fileName() {
        return fileName;
    }

    /** Returns what the frames are. */
    public Content content() {
        return content;
    }

    /** Returns the setup. */
    public Setup setup() {
        return setup;
    }

    /** Returns the leading axes; there are none for a single frame. */
    public int[] stack() {
        return stack.clone();
    }

    /** Returns the number of frames. */
    public int frames() {
        return FloatArray.count(stack);
    }

    /** Returns the shape of one frame. */
    public int[] frameShape() {
        return content == Content.IMAGE ? setup.grid().shape() : setup.dataShape();
    }

    /** Returns the leading axes followed by those of a frame. */
    public int[] shape() {
        return IntStream.concat(Arrays.stream(stack), Arrays.stream(frameShape()))
                .toArray();
    }

    /** Returns a JSON object with the setup, solver, weights and version that made the output. */
    public String provenance() {
        return provenance;
    }
}
