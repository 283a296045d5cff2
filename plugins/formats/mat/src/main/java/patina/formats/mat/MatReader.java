package patina.formats.mat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import patina.saved.SetupJson;
import patina.spi.io.DataFile;
import patina.spi.io.DataReader;
import patina.spi.io.Scan;
import patina.spi.io.StoredArray;
import patina.storage.NumberType;
import patina.storage.OpenFile;
import patina.storage.Stored;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.Char;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;
import us.hebi.matlab.mat.types.Struct;

/** MAT v5. Arrays inside structs and cells are named as MATLAB would reach them, such as {@code scan.traces{2}}. */
@Component(service = DataReader.class)
public final class MatReader implements DataReader {
    @Override
    public String name() {
        return "mat";
    }

    @Override
    public String description() {
        return "MATLAB file from v5 to v7, with nested structs and cells";
    }

    @Override
    public List<String> extensions() {
        return List.of("mat");
    }

    @Override
    public boolean recognises(ByteBuffer head) {
        return OpenFile.hasSignature(head, 124, "\0\1IM") || OpenFile.hasSignature(head, 124, "\1\0MI");
    }

    @Override
    public DataFile open(Path file) throws IOException {
        MatFile mat = parse(file);
        List<StoredArray> arrays = new ArrayList<>();
        List<String> provenance = new ArrayList<>();
        for (MatFile.Entry entry : mat.getEntries()) {
            collect(entry.getName(), entry.getValue(), arrays);
            if (entry.getName().equals(MatWriter.PROVENANCE) && entry.getValue() instanceof Char text) {
                provenance.add(text.getString());
            }
        }
        Supplier<Optional<Scan>> scan = () -> arrays.stream()
                .filter(array -> array.name().equals("data") && !provenance.isEmpty())
                .findFirst()
                .map(data -> Scan.builder(
                                data,
                                IntStream.range(0, data.shape().length).boxed().toList())
                        .setup(SetupJson.inProvenance(provenance.get(0)))
                        .build());
        return new OpenFile(arrays, scan, mat)
                .withProvenance(() -> provenance.stream().findFirst());
    }

    private static MatFile parse(Path file) throws IOException {
        try (Source source = Sources.openStreamingFile(file.toFile())) {
            return Mat5.newReader(source).readMat();
        } catch (IOException e) {
            if (!String.valueOf(e.getMessage()).contains("at least 2 dimensions")) {
                throw e;
            }
            return Mat5.newReader(Sources.wrap(OneAxisRepair.apply(Files.readAllBytes(file))))
                    .readMat();
        }
    }

    private static double value(Matrix matrix, int index) {
        if (matrix instanceof Sparse) {
            return matrix.getDouble(index % matrix.getNumRows(), index / matrix.getNumRows());
        }
        return matrix.getType() == MatlabType.UInt64
                ? NumberType.unsigned(matrix.getLong(index))
                : matrix.getDouble(index);
    }

    private static void collect(String name, Array array, List<StoredArray> arrays) {
        if (array instanceof Matrix matrix && matrix.isComplex()) {
            arrays.add(Stored.complex(name, matrix.getDimensions()));
        } else if (array instanceof Matrix matrix) {
            Stored.Runs runs = (first, length, into, offset) -> {
                for (int i = 0; i < length; i++) {
                    into[offset + i] = (float) value(matrix, (int) first + i);
                }
            };
            String type =
                    switch (matrix.getType()) {
                        case Single -> "float32";
                        case Double, Sparse -> "float64";
                        default -> matrix.getType().name().toLowerCase(Locale.ROOT);
                    };
            arrays.add(Stored.ofRuns(name, Stored.reverse(matrix.getDimensions()), type, runs)
                    .reversed());
        } else if (array instanceof Struct struct) {
            for (int i = 0; i < struct.getNumElements(); i++) {
                String element = struct.getNumElements() == 1 ? name : name + "(" + (i + 1) + ")";
                for (String field : struct.getFieldNames()) {
                    collect(element + "." + field, struct.get(field, i), arrays);
                }
            }
        } else if (array instanceof Cell cell) {
            for (int i = 0; i < cell.getNumElements(); i++) {
                collect(name + "{" + (i + 1) + "}", cell.get(i), arrays);
            }
        }
    }
}
