package patina.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import patina.embed.Patina;
import patina.engine.Torch;
import patina.host.Installation;

/** A tiny run that loads the classes which most runs need. The {@link ClassArchive} keeps them, for quicker starts. */
public final class Rehearsal {
    /** The exit code where libtorch does not load, so that an archive would lack most of its classes. */
    static final int NO_ENGINE = 3;

    private Rehearsal() {}

    /** Simulates and reconstructs a small image, and exits with 0 whatever bundles are missing. */
    public static void main(String[] args) throws IOException {
        Main.configure(false);
        try {
            Torch.newManager().close();
        } catch (RuntimeException | LinkageError failure) {
            System.exit(NO_ENGINE);
        }
        Path folder = Files.createTempDirectory("patina-");
        // It stays open, since only the classes of running bundles are kept.
        Optional<Patina> running = Optional.of(Patina.open(Installation.own().home()));
        try (PrintStream nowhere = new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8)) {
            Files.writeString(folder.resolve("image.csv"), "0,1,2,3,4,5,6,7\n".repeat(8));
            Files.writeString(folder.resolve("setup.toml"), "pixel = 1e-4");
            Files.writeString(folder.resolve("response.csv"), "0,0,1,4,1,0,0,0");
            for (String call : List.of(
                    "simulate @image.csv --setup @setup.toml --sensor ring --radius 1e-3 --detectors 16 --dt 1e-8 --waves 3d --response 3e6:1:90 -o @scan.h5",
                    "reconstruct @scan.h5 --solver direct --offset remove --blank auto --response @response.csv -o @image.npy",
                    "reconstruct @scan.h5 --solver direct --sound-speed auto --use-detectors 0:12 -o @image.h5",
                    "reconstruct @image.npy --pitch 1e-4 --dt 5e-8 -o @image.tif")) {
                List<String> words = Stream.of(call.split(" "))
                        .map(word -> word.startsWith("@")
                                ? folder.resolve(word.substring(1)).toString()
                                : word)
                        .toList();
                Main.run(Installation.own(), running, words, nowhere, nowhere);
            }
        } finally {
            Installation.delete(folder);
        }
        System.exit(0);
    }
}
