package patina.formats.npy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import patina.spi.io.DataFile;
import patina.spi.io.DataReader;
import patina.spi.io.DataWriter;
import patina.spi.io.FrameSink;
import patina.spi.io.Output;
import patina.storage.OpenFile;
import patina.storage.Sinks;

/** NumPy's file of one array: read in any order, byte order and real type, written as float32. */
@Component(service = {DataReader.class, DataWriter.class})
public final class NpyFormat implements DataReader, DataWriter {
    @Override
    public String name() {
        return "npy";
    }

    @Override
    public String description() {
        return "NumPy array";
    }

    @Override
    public List<String> extensions() {
        return List.of("npy");
    }

    @Override
    public boolean recognises(ByteBuffer head) {
        return OpenFile.hasSignature(head, 0, NpyHeader.SIGNATURE);
    }

    @Override
    public DataFile open(Path file) throws IOException {
        FileChannel channel = FileChannel.open(file);
        return OpenFile.orClose(
                channel,
                () -> new OpenFile(
                        List.of(new NpyHeader(Channels.newInputStream(channel)).array("array", channel)),
                        Optional::empty,
                        channel));
    }

    @Override
    public FrameSink create(Path file, Output output) throws IOException {
        return Sinks.inOrder(Files.newOutputStream(file), NpyHeader.forFloats(output.shape()));
    }
}
