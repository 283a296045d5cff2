package patina.formats.ithera;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import patina.spi.io.DataFile;
import patina.spi.io.DataReader;

/** Reads an iThera scan, named by its folder or by its header. */
@Component(service = DataReader.class)
public final class ItheraReader implements DataReader {

    @Override
    public String name() {
        return "ithera";
    }

    @Override
    public String description() {
        return "An iThera scanner's folder, with its .msot, .bin and .irf";
    }

    @Override
    public List<String> extensions() {
        return List.of("msot");
    }

    @Override
    public boolean recognises(ByteBuffer head) {
        return StandardCharsets.ISO_8859_1.decode(head).toString().contains("<DataModelMsotProject");
    }

    @Override
    public boolean recognisesFurtherIn(Path file) {
        return true;
    }

    @Override
    public boolean recognisesFolder(Path folder) throws IOException {
        return files(folder, "msot").size() == 1;
    }

    /** Its XML would also pass for a table. */
    @Override
    public int rank() {
        return 1;
    }

    @Override
    public DataFile open(Path file) throws IOException {
        return new Folder(Files.isDirectory(file) ? files(file, "msot").get(0) : file);
    }

    /** Returns a folder's files of some ending, but for hidden ones. */
    static List<Path> files(Path folder, String ending) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.getFileName().toString().matches("(?is)[^.].*\\." + ending))
                    .toList();
        }
    }
}
