package patina.experiments;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.embed.Choice;
import patina.options.ScanOptions;
import patina.services.Dataset;
import patina.services.DatasetFiles;
import patina.spi.InputException;

/**
 * A data set that is made in parts, each a small data set in a folder beside it.
 *
 * @param file the whole data set
 * @param count the number of parts
 * @param command the command without the flags that split it. Each part records it, so that no other's is merged
 */
public record DatasetParts(Path file, int count, String command) {
    public Path folder() {
        return file.resolveSibling(file.getFileName() + ".parts").toAbsolutePath();
    }

    /** Returns the parts that are not there yet. */
    public List<Integer> missing(Workbench bench) {
        return IntStream.range(0, count)
                .filter(part -> !Files.exists(fileOf(part))
                        || !read(bench, part, Set.of()).command().equals(command))
                .boxed()
                .toList();
    }

    /** Makes one part, and returns its file. */
    public Path write(Workbench bench, DatasetRecipe recipe, ScanOptions options, Choice choice, int part)
            throws IOException {
        recipe.write(bench, options, choice, part, count, command, fileOf(part));
        return fileOf(part);
    }

    /** Joins the parts, one in memory at a time, and then removes them. Returns the size of each split. */
    public List<Integer> merge(Workbench bench) throws IOException {
        bench.checkOutput(file);
        List<Integer> missing = missing(bench);
        if (!missing.isEmpty()) {
            throw new InputException(
                    "The parts %s of %d are missing from %s, or are another command's. Repeat the call with --slurm, or with each --part.",
                    missing, count, folder());
        }
        List<Integer> sizes = Stream.of(Dataset.Split.values())
                .map(split -> IntStream.range(0, count)
                        .map(part ->
                                read(bench, part, Set.of(split)).part(split).size())
                        .sum())
                .toList();
        Dataset first = read(bench, 0, Set.of());
        bench.plugins()
                .require(DatasetFiles.class)
                .write(file, new DatasetFiles.Header(first.setup(), first.snr(), command, sizes), sink -> {
                    for (int part = 0; part < count; part++) {
                        Dataset own = read(bench, part, EnumSet.allOf(Dataset.Split.class));
                        for (Dataset.Pair pair : Stream.of(Dataset.Split.values())
                                .flatMap(split -> own.part(split).stream())
                                .toList()) {
                            sink.add(pair);
                        }
                    }
                });
        for (int part = 0; part < count; part++) {
            Files.delete(fileOf(part));
        }
        // It stays if it holds logs.
        folder().toFile().delete();
        return sizes;
    }

    private Dataset read(Workbench bench, int part, Set<Dataset.Split> splits) {
        return bench.plugins().require(DatasetFiles.class).read(fileOf(part), splits);
    }

    private Path fileOf(int part) {
        return folder().resolve(part + "-of-" + count + ".h5");
    }
}
