package patina.formats.mat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import org.osgi.service.component.annotations.Component;
import patina.engine.Objections;
import patina.spi.FloatArray;
import patina.spi.Setup;
import patina.spi.io.DataWriter;
import patina.spi.io.FrameSink;
import patina.spi.io.Output;
import patina.spi.io.StackAxis;
import patina.storage.Sinks;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.format.Mat5Serializable;
import us.hebi.matlab.mat.format.Mat5Type;
import us.hebi.matlab.mat.format.Mat5WriteUtil;
import us.hebi.matlab.mat.types.AbstractArray;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sink;

/** MAT v5 with {@code image} or {@code data}, the scalars {@code dx}, {@code dt} and {@code sound_speed}, and a record. */
@Component(service = DataWriter.class)
public final class MatWriter implements DataWriter {
    static final String PROVENANCE = "patina";

    @Override
    public String name() {
        return "mat";
    }

    @Override
    public String description() {
        return "MATLAB v5 file";
    }

    @Override
    public List<String> extensions() {
        return List.of("mat");
    }

    @Override
    public Optional<String> objection(Output output) {
        double values = (double) output.frames() * FloatArray.count(output.frameShape());
        return Objections.unless(
                values > 1 && values <= FloatArray.MAX_VALUES,
                "it takes from 2 to " + FloatArray.MAX_VALUES + " values");
    }

    @Override
    public FrameSink create(Path file, Output output) throws IOException {
        Setup setup = output.setup();
        Placeholder placeholder = new Placeholder(output.shape());
        try (MatFile mat = Mat5.newMatFile();
                Sink sink = us.hebi.matlab.mat.types.Sinks.newStreamingFile(file.toFile())) {
            mat.addArray("dx", Mat5.newScalar(setup.grid().pixel()))
                    .addArray("dt", Mat5.newScalar(setup.time().dt()))
                    .addArray("sound_speed", Mat5.newScalar(setup.medium().soundSpeed()))
                    .addArray(PROVENANCE, Mat5.newString(output.provenance()));
            if (output.content() == Output.Content.IMAGE) {
                mat.addArray("origin", matrix(output.origin())).addArray("axes", matrix(output.directions()));
                for (Output.NamedMap map : output.maps()) {
                    float[] values = map.values().transpose().values();
                    Matrix matrix = Mat5.newMatrix(map.values().shape(), MatlabType.Single);
                    IntStream.range(0, values.length).forEach(i -> matrix.setFloat(i, values[i]));
                    mat.addArray(map.name(), matrix);
                }
                for (StackAxis axis : output.axes()) {
                    mat.addArray(
                            axis.key(),
                            matrix(axis.values().stream()
                                    .mapToDouble(Double::doubleValue)
                                    .toArray()));
                }
            }
            mat.addArray(output.content() == Output.Content.IMAGE ? "image" : "data", placeholder);
            Mat5.newWriter(sink).setDeflateLevel(Deflater.NO_COMPRESSION).writeMat(mat);
        }
        return Sinks.reversedAt(file, placeholder.position, output.shape());
    }

    private static Matrix matrix(double[]... rows) {
        Matrix matrix = Mat5.newMatrix(rows.length, rows[0].length);
        for (int row = 0; row < rows.length; row++) {
            for (int column = 0; column < rows[row].length; column++) {
                matrix.setDouble(row, column, rows[row][column]);
            }
        }
        return matrix;
    }

    /** A matrix of zeros that takes no memory, and notes where its values lie so that frames can replace them. */
    private static final class Placeholder extends AbstractArray implements Mat5Serializable {
        private long position;

        Placeholder(int[] shape) {
            super(shape);
        }

        @Override
        public MatlabType getType() {
            return MatlabType.Single;
        }

        @Override
        public int getMat5Size(String name) {
            return Mat5.MATRIX_TAG_SIZE
                    + Mat5WriteUtil.computeArrayHeaderSize(name, this)
                    + Mat5Type.Single.computeSerializedSize(getNumElements());
        }

        @Override
        public void writeMat5(String name, boolean global, Sink sink) throws IOException {
            Mat5WriteUtil.writeMatrixTag(name, this, sink);
            Mat5WriteUtil.writeArrayHeader(name, global, this, sink);
            Mat5Type.Single.writeTag(getNumElements(), sink);
            position = sink.position();
            for (int i = getNumElements(); i > 0; i--) {
                sink.writeFloat(0);
            }
            Mat5Type.Single.writePadding(getNumElements(), sink);
        }

        @Override
        protected int subHashCode() {
            return 0;
        }

        @Override
        protected boolean subEqualsGuaranteedSameClass(Object other) {
            return true;
        }

        @Override
        public void close() {}
    }
}
