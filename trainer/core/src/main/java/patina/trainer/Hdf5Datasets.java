package patina.trainer;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.WritableGroup;
import io.jhdf.api.dataset.ContiguousDataset;
import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import patina.engine.Tensors;
import patina.saved.SetupJson;
import patina.services.Dataset;
import patina.services.DatasetFiles;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Setup;
import patina.storage.AtomicFile;
import patina.storage.Sinks;

/** Data sets as HDF5: a group for each part, holding {@code p0} and {@code data}, and attributes on the root. */
@Component(service = DatasetFiles.class)
public final class Hdf5Datasets implements DatasetFiles {
    private static final String FORMAT = "patina-dataset";

    @Override
    public void write(Path file, Header header, Producer producer) throws IOException {
        List<String> groups =
                Stream.of(Dataset.Split.values()).map(Hdf5Datasets::groupOf).toList();
        AtomicFile.write(file, path -> {
            layOut(path, header, groups);
            List<String> owners = IntStream.range(0, groups.size())
                    .boxed()
                    .flatMap(i -> Collections.nCopies(header.sizes().get(i), groups.get(i)).stream())
                    .toList();
            Map<String, Long> next = new HashMap<>();
            Iterator<String> owner = owners.iterator();
            try (HdfFile hdf = new HdfFile(path);
                    FileChannel out = FileChannel.open(path, StandardOpenOption.WRITE)) {
                producer.produce(pair -> {
                    String group = owner.next();
                    for (String name : List.of(group + "/p0", group + "/data")) {
                        long at = next.computeIfAbsent(
                                name, key -> ((ContiguousDataset) hdf.getDatasetByPath(key)).getDataAddress());
                        byte[] bytes = Sinks.bytes(name.endsWith("p0") ? pair.image() : pair.data());
                        Channels.newOutputStream(out.position(at)).write(bytes);
                        next.put(name, at + bytes.length);
                    }
                });
            }
        });
    }

    /** jHDF cannot append, so it writes the file with zeros that take no memory, and the pairs then replace them. */
    private static void layOut(Path path, Header header, List<String> groups) {
        Setup setup = header.setup();
        try (WritableHdfFile hdf = HdfFile.write(path)) {
            hdf.putAttribute("format", FORMAT);
            hdf.putAttribute("format_version", Integer.toString(SetupJson.version(setup)));
            hdf.putAttribute("snr", header.snr());
            // Text that may outgrow an attribute's 64 KiB is stored as UTF-8 bytes.
            hdf.putDataset("setup", SetupJson.write(setup).getBytes(StandardCharsets.UTF_8));
            hdf.putDataset("command", header.command().getBytes(StandardCharsets.UTF_8));
            for (int i = 0; i < groups.size(); i++) {
                int pairs = header.sizes().get(i);
                if (pairs > 0) {
                    WritableGroup group = hdf.putGroup(groups.get(i));
                    group.putDataset(
                            "p0",
                            Sinks.nestedZeros(Tensors.batch(pairs, setup.grid().shape())));
                    group.putDataset("data", Sinks.nestedZeros(Tensors.batch(pairs, setup.dataShape())));
                }
            }
        }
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
            if (!SetupJson.reads(attribute(hdf, "format_version"))) {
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
        FloatArray frame = FloatArray.zeros(Arrays.copyOfRange(sizes, 1, sizes.length));
        long[] start = new long[sizes.length];
        start[0] = index;
        copy(stack.getData(start, Tensors.batch(1, frame.shape())), FloatBuffer.wrap(frame.values()));
        return frame;
    }

    /** jHDF gives nested arrays. */
    private static void copy(Object nested, FloatBuffer values) {
        if (nested instanceof float[] row) {
            values.put(row);
        } else {
            Stream.of((Object[]) nested).forEach(part -> copy(part, values));
        }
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
