package patina.formats.hdf5;

import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.object.datatype.Reference;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import patina.spi.io.DataFile;
import patina.spi.io.DataReader;
import patina.spi.io.StoredArray;
import patina.storage.OpenFile;
import patina.storage.Stored;

/** MAT v7.3, which is HDF5 with the axes reversed, structs as groups and cells as references. */
@Component(service = DataReader.class)
public final class Mat73Reader implements DataReader {
    @Override
    public String name() {
        return "mat73";
    }

    @Override
    public String description() {
        return "MATLAB v7.3 file, with nested structs and cells";
    }

    @Override
    public List<String> extensions() {
        return List.of("mat");
    }

    @Override
    public boolean recognises(ByteBuffer head) {
        return OpenFile.hasSignature(head, 0, "MATLAB") && OpenFile.hasSignature(head, 512, Hdf5Arrays.SIGNATURE);
    }

    @Override
    public DataFile open(Path path) throws IOException {
        Hdf5Arrays file = new Hdf5Arrays(path);
        return OpenFile.orClose(
                file,
                () -> new OpenFile(
                        Hdf5Arrays.members(file.hdf).stream()
                                .filter(node -> !node.getName().startsWith("#"))
                                .flatMap(node -> arrays(file, node.getName(), node, 0))
                                .toList(),
                        Optional::empty,
                        file));
    }

    private static Stream<StoredArray> arrays(Hdf5Arrays file, String name, Node node, int depth) {
        Attribute type = node.getAttribute("MATLAB_class");
        if (depth > Hdf5Arrays.DEEPEST
                || node.getAttribute("MATLAB_empty") != null
                || (type != null && "char".equals(type.getData()))) {
            return Stream.empty();
        }
        if (node.getAttribute("MATLAB_sparse") != null) {
            return Stream.of(Stored.refused(
                    name, new int[0], "unsupported", "is sparse, which is not read from MAT v7.3. Save it in full"));
        }
        if (node instanceof Group group) {
            return Hdf5Arrays.members(group).stream()
                    .flatMap(member -> arrays(file, name + "." + member.getName(), member, depth + 1));
        }
        if (node instanceof Dataset dataset && dataset.getDataType() instanceof Reference) {
            long[] addresses = (long[]) dataset.getDataFlat();
            return IntStream.range(0, addresses.length)
                    .boxed()
                    .flatMap(i -> arrays(
                            file, name + "{" + (i + 1) + "}", file.hdf.getNodeByAddress(addresses[i]), depth + 1));
        }
        return file.array(name, node).stream().map(Stored::reversed);
    }
}
