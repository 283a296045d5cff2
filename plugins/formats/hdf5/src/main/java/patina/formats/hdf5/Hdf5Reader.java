package patina.formats.hdf5;

import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.links.ExternalLink;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import patina.spi.io.DataFile;
import patina.spi.io.DataReader;
import patina.spi.io.StoredArray;
import patina.storage.OpenFile;
import patina.storage.Stored;

/** Any HDF5 file. One in the layout of IPASC, PATATO or SIMPA also tells its scan. */
@Component(service = DataReader.class)
public final class Hdf5Reader implements DataReader {
    @Override
    public String name() {
        return "hdf5";
    }

    @Override
    public String description() {
        return "HDF5: the layouts of IPASC, PATATO and SIMPA, or any dataset";
    }

    @Override
    public List<String> extensions() {
        return List.of("h5", "hdf5", "hdf", "he5");
    }

    @Override
    public boolean recognises(ByteBuffer head) {
        return OpenFile.hasSignature(head, 0, Hdf5Arrays.SIGNATURE)
                || (OpenFile.hasSignature(head, 512, Hdf5Arrays.SIGNATURE)
                        && !OpenFile.hasSignature(head, 0, "MATLAB"));
    }

    /** The signature follows a user block of 512 bytes times any power of two. */
    @Override
    public boolean recognisesFurtherIn(Path path) throws IOException {
        try (FileChannel file = FileChannel.open(path)) {
            for (long at = 1024; at < file.size(); at *= 2) {
                ByteBuffer bytes = ByteBuffer.allocate(Hdf5Arrays.SIGNATURE.length());
                file.read(bytes, at);
                if (OpenFile.hasSignature(bytes.flip(), 0, Hdf5Arrays.SIGNATURE)) {
                    return true;
                }
            }
        }
        return false;
    }

    @Override
    public DataFile open(Path path) throws IOException {
        Hdf5Arrays file = new Hdf5Arrays(path);
        return OpenFile.orClose(file, () -> new OpenFile(
                        Hdf5Arrays.supported(
                                () -> arrays(file, "", file.hdf, 0, false).toList()),
                        () -> Ipasc.scan(file).or(() -> Patato.scan(file)).or(() -> Simpa.scan(file)),
                        file)
                .withProvenance(file::provenance));
    }

    /** What lies behind a link is listed as an alias, and no further links are followed there. */
    private static Stream<StoredArray> arrays(Hdf5Arrays file, String name, Node node, int depth, boolean linked) {
        if (node instanceof ExternalLink) {
            return Stream.of(Stored.refused(
                            name,
                            new int[0],
                            "unsupported",
                            "is a link to another file, which is not followed. Give that file")
                    .asAlias());
        } else if (node.isLink()) {
            return Hdf5Arrays.resolved(node).filter(end -> !linked).stream()
                    .flatMap(end -> arrays(file, name, end, depth, true));
        } else if (node instanceof Group group && depth < Hdf5Arrays.DEEPEST) {
            return new TreeMap<>(group.getChildren())
                    .values().stream()
                            .flatMap(member -> arrays(file, name + "/" + member.getName(), member, depth + 1, linked));
        }
        return file.array(name, node).stream().map(array -> linked ? array.asAlias() : array);
    }
}
