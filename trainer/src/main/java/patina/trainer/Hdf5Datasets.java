package patina.trainer;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.WritableGroup;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import patina.saved.SetupJson;
import patina.services.Dataset;
import patina.services.DatasetFiles;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.storage.AtomicFile;

/** Data sets as HDF5: a group for each part, holding {@code p0} and {@code data}, and attributes on the root. */
@Component(service = DatasetFiles.class)
public final class Hdf5Datasets implements DatasetFiles {
    private static final String FORMAT = "patina-dataset";
    private static final String VERSION = "1";

    @Override
    public void write(Path file, Dataset dataset) throws IOException {
        AtomicFile.write(file, path -> {
            try (WritableHdfFile hdf = HdfFile.write(path)) {
                hdf.putAttribute("format", FORMAT);
                hdf.putAttribute("format_version", VERSION);
                hdf.putAttribute("snr", dataset.snr());
                // Text that may outgrow an attribute's 64 KiB is stored as UTF-8 bytes.
                hdf.putDataset("setup", SetupJson.write(dataset.setup()).getBytes(StandardCharsets.UTF_8));
                hdf.putDataset("command", dataset.command().getBytes(StandardCharsets.UTF_8));
                for (Dataset.Split split : Dataset.Split.values()) {
                    List<Dataset.Pair> pairs = dataset.part(split);
                    if (!pairs.isEmpty()) {
                        WritableGroup group = hdf.putGroup(groupOf(split));
                        group.putDataset(
                                "p0",
                                pairs.stream().map(pair -> rows(pair.image())).toArray(float[][][]::new));
                        group.putDataset(
                                "data",
                                pairs.stream().map(pair -> rows(pair.data())).toArray(float[][][]::new));
                    }
                }
            }
        });
    }

    @Override
    public Dataset read(Path file, Set<Dataset.Split> wanted) {
        if (!Files.isRegularFile(file)) {
            throw new InputException("There is no data set %s. Make one with 'patina dataset'.", file);
        }
        try (HdfFile hdf = new HdfFile(file)) {
            if (!attribute(hdf, "format").equals(FORMAT)) {
                throw new InputException("%s is not a Patina data set. Make one with 'patina dataset'.", file);
            }
            if (!attribute(hdf, "format_version").equals(VERSION)) {
                throw new InputException(
                        "%s has format version %s, which needs a newer Patina.",
                        file, attribute(hdf, "format_version"));
            }
            Function<Dataset.Split, List<Dataset.Pair>> part =
                    split -> wanted.contains(split) ? pairs(hdf, groupOf(split)) : List.of();
            return new Dataset(
                    SetupJson.read(text(hdf, "setup")),
                    Double.parseDouble(attribute(hdf, "snr")),
                    text(hdf, "command"),
                    part.apply(Dataset.Split.TRAINING),
                    part.apply(Dataset.Split.VALIDATION),
                    part.apply(Dataset.Split.TEST));
        } catch (InputException e) {
            throw e;
        } catch (RuntimeException e) {
            throw new InputException(
                            "%s is damaged or is not a data set (%s). Make one with 'patina dataset'.",
                            file, e.getMessage())
                    .causedBy(e);
        }
    }

    private static List<Dataset.Pair> pairs(HdfFile hdf, String group) {
        if (!hdf.getChildren().containsKey(group)) {
            return List.of();
        }
        io.jhdf.api.Dataset images = hdf.getDatasetByPath(group + "/p0");
        io.jhdf.api.Dataset data = hdf.getDatasetByPath(group + "/data");
        return IntStream.range(0, images.getDimensions()[0])
                .mapToObj(i -> new Dataset.Pair(frame(images, i), frame(data, i)))
                .toList();
    }

    private static FloatArray frame(io.jhdf.api.Dataset stack, int index) {
        int[] sizes = stack.getDimensions();
        FloatArray frame = FloatArray.zeros(sizes[1], sizes[2]);
        float[][] rows = ((float[][][]) stack.getData(new long[] {index, 0, 0}, new int[] {1, sizes[1], sizes[2]}))[0];
        for (int row = 0; row < rows.length; row++) {
            System.arraycopy(rows[row], 0, frame.values(), row * sizes[2], sizes[2]);
        }
        return frame;
    }

    private static float[][] rows(FloatArray frame) {
        return IntStream.range(0, frame.size(0))
                .mapToObj(row -> frame.frame(row).values())
                .toArray(float[][]::new);
    }

    private static String groupOf(Dataset.Split split) {
        return split.name().toLowerCase(Locale.ROOT);
    }

    private static String attribute(HdfFile hdf, String name) {
        Attribute attribute = hdf.getAttribute(name);
        return attribute == null ? "" : attribute.getData().toString();
    }

    private static String text(HdfFile hdf, String name) {
        return new String((byte[]) hdf.getDatasetByPath(name).getData(), StandardCharsets.UTF_8);
    }
}
