package patina.formats.npy;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.osgi.service.component.annotations.Component;
import patina.spi.io.DataFile;
import patina.spi.io.DataReader;
import patina.spi.io.StoredArray;
import patina.storage.OpenFile;
import patina.storage.Stored;

/** NumPy's archive of arrays. An array is unpacked to a temporary file when it is first read. */
@Component(service = DataReader.class)
public final class NpzReader implements DataReader {
    @Override
    public String name() {
        return "npz";
    }

    @Override
    public String description() {
        return "NumPy archive";
    }

    @Override
    public List<String> extensions() {
        return List.of("npz");
    }

    @Override
    public boolean recognises(ByteBuffer head) {
        return OpenFile.hasSignature(head, 0, "PK");
    }

    @Override
    public DataFile open(Path file) throws IOException {
        Archive archive = new Archive(new ZipFile(file.toFile()));
        return OpenFile.orClose(archive, () -> new OpenFile(archive.arrays(), Optional::empty, archive));
    }

    private static final class Archive implements Closeable {
        private final ZipFile zip;
        private final Map<String, FileChannel> unpacked = new HashMap<>();

        Archive(ZipFile zip) {
            this.zip = zip;
        }

        List<StoredArray> arrays() throws IOException {
            List<StoredArray> arrays = new ArrayList<>();
            for (ZipEntry entry :
                    zip.stream().filter(each -> each.getName().endsWith(".npy")).toList()) {
                String name = entry.getName().replaceFirst("\\.npy$", "");
                NpyHeader header = header(entry);
                header.type.ifPresent(type -> arrays.add(Stored.ofBlocks(
                        name, header.shape, type.toString(), (start, size) -> header.array(name, unpack(entry))
                                .read(start, size))));
                if (header.isComplex()) {
                    arrays.add(Stored.complex(name, header.shape));
                }
            }
            return arrays;
        }

        private NpyHeader header(ZipEntry entry) throws IOException {
            try (InputStream in = zip.getInputStream(entry)) {
                return new NpyHeader(in);
            }
        }

        private FileChannel unpack(ZipEntry entry) throws IOException {
            FileChannel channel = unpacked.get(entry.getName());
            if (channel == null) {
                channel = FileChannel.open(
                        Files.createTempFile("patina-", ".npy"),
                        StandardOpenOption.READ,
                        StandardOpenOption.WRITE,
                        StandardOpenOption.DELETE_ON_CLOSE);
                unpacked.put(entry.getName(), channel);
                try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
                    channel.transferFrom(Channels.newChannel(in), 0, entry.getSize());
                    if (in.getChecksum().getValue() != entry.getCrc()) {
                        throw new IOException("the checksum of " + entry.getName() + " is wrong");
                    }
                }
            }
            return channel;
        }

        @Override
        public void close() throws IOException {
            for (FileChannel channel : unpacked.values()) {
                channel.close();
            }
            zip.close();
        }
    }
}
