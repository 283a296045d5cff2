package patina.formats.hdf5;

import io.jhdf.api.Group;
import io.jhdf.api.Node;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import patina.spi.io.DataFile;
import patina.spi.io.DataReader;
import patina.spi.io.StoredArray;
import patina.storage.OpenFile;

/** Any HDF5 file. One in the IPASC or the PATATO layout also tells its scan. */
@Component(service = DataReader.class)
public final class Hdf5Reader implements DataReader {
    @Override
    public String name() {
        return "hdf5";
    }

    @Override
    public String description() {
        return "HDF5: the IPASC and PATATO layouts, or any dataset";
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

    @Override
    public DataFile open(Path path) throws IOException {
        Hdf5Arrays file = new Hdf5Arrays(path);
        return OpenFile.orClose(
                file,
                () -> new OpenFile(
                        arrays(file, "", file.hdf, 0).toList(),
                        () -> Ipasc.scan(file).or(() -> Patato.scan(file)),
                        file));
    }

    private static Stream<StoredArray> arrays(Hdf5Arrays file, String name, Node node, int depth) {
        if (node instanceof Group group && depth < Hdf5Arrays.DEEPEST) {
            return Hdf5Arrays.members(group).stream()
                    .flatMap(member -> arrays(file, name + "/" + member.getName(), member, depth + 1));
        }
        return file.array(name, node).stream().map(StoredArray.class::cast);
    }
}
