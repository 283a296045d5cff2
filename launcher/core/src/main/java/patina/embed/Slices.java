package patina.embed;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import patina.host.Role;
import patina.pipeline.PlanJson;
import patina.scan.OutputFile;
import patina.scan.Provenance;
import patina.spi.FloatArray;
import patina.spi.io.Output;
import patina.spi.io.StackAxis;
import patina.storage.Sinks;

/** Reconstructs a scan position by position, and writes frames that are stacks of slices. The slices wait on the disk. */
final class Slices {
    private final ScanFile scan;
    private final FileChannel spool;
    private final List<Slice> slices = new ArrayList<>();
    private final DoubleSummaryStatistics residuals = new DoubleSummaryStatistics();

    /** One position's images, and the byte of the spool at which they begin. */
    private record Slice(Output output, Provenance provenance, patina.pipeline.Plan plan, long start) {}

    private Slices(ScanFile scan, FileChannel spool) {
        this.scan = scan;
        this.spool = spool;
    }

    static ScanReconstructor.Written write(ScanFile scan, Choice choice, OutputFile target, String command)
            throws IOException {
        try (FileChannel spool = FileChannel.open(
                Files.createTempFile(target.existingFolder(), ".", ".slices"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE)) {
            Slices all = new Slices(scan, spool);
            for (int position = 0; position < scan.positions().size(); position++) {

                all.add(position, choice, target, command);
            }
            return all.writeTo(target);
        }
    }

    private void add(int position, Choice choice, OutputFile target, String command) throws IOException {
        long start = spool.position();
        try (ScanFile one = scan.at(position);
                ScanReconstructor reconstructor = one.reconstructor(choice)) {
            reconstructor.stream(target, command, (output, provenance, plan, frames) -> {
                slices.add(new Slice(output, provenance, plan, start));
                residuals.combine(
                        frames.into(image -> Channels.newOutputStream(spool).write(Sinks.bytes(image))));
            });
        }
    }

    private ScanReconstructor.Written writeTo(OutputFile target) throws IOException {
        Slice longest = Collections.max(slices, Comparator.comparingInt(slice -> slice.output.frames()));
        Provenance first = slices.get(0).provenance;
        List<String> warnings = slices.stream()
                .flatMap(slice -> slice.provenance.warnings().stream())
                .collect(Collectors.toCollection(ArrayList::new));
        if (slices.stream()
                        .map(slice -> slice.provenance.architecture().component(Role.SOLVER.key()))
                        .distinct()
                        .count()
                > 1) {
            warnings.add("Warning: auto took different solvers at different positions. To compare them, name one.");
            scan.monitor().note(warnings.get(warnings.size() - 1));
        }
        Output output = longest.output.withAxes(axes(longest.output)).withMaps(maps());
        target.check(output);
        target.write(
                first.withWarnings(warnings)
                        .addedTo(
                                output,
                                () -> Optional.of(PlanJson.write(
                                        slices.stream().map(Slice::plan).toList()))),
                sink -> {
                    for (int index = 0; index < output.frames(); index++) {
                        List<FloatArray> stack = new ArrayList<>();
                        for (Slice slice : slices) {
                            stack.add(read(slice, index));
                        }
                        sink.add(FloatArray.stack(stack));
                    }
                });
        return ScanReconstructor.written(output, first, residuals);
    }

    private List<StackAxis> axes(Output longest) {
        List<StackAxis> axes = new ArrayList<>(longest.axes());
        axes.replaceAll(axis -> axis.name().equals(StackAxis.POSITION)
                ? new StackAxis(axis.name(), axis.unit(), scan.positions())
                : axis);
        Function<Output, List<Double>> times =
                output -> output.axis(StackAxis.TIME).orElseThrow().values();
        if (longest.axis(StackAxis.TIME).isEmpty()) {
            return axes;
        }
        List<Double> common = times.apply(longest);
        List<Double> delays = new ArrayList<>();
        List<Double> all = new ArrayList<>();
        boolean even = true;
        for (Slice slice : slices) {
            List<Double> own = times.apply(slice.output);
            double delay = own.get(0) - common.get(0);
            delays.add(delay);
            for (int frame = 0; frame < common.size(); frame++) {
                all.add(frame < own.size() ? own.get(frame) : common.get(frame) + delay);
                even &= Math.abs(all.get(all.size() - 1) - common.get(frame) - delay) < 1e-6;
            }
        }
        axes.add(new StackAxis(StackAxis.POSITION_DELAY, "s", delays));
        if (!even) {
            axes.add(new StackAxis(StackAxis.POSITION_TIME, "s", all));
        }
        return axes;
    }

    private List<Output.NamedMap> maps() {
        return Stream.of(Output.MapKind.values())
                .filter(kind -> slices.stream()
                        .anyMatch(slice -> kind.in(slice.output.setup()).rank() > 0))
                .map(kind -> kind.of(FloatArray.stack(slices.stream()
                        .map(slice -> kind.in(slice.output.setup()).values())
                        .map(values -> FloatArray.generate(
                                i -> values[i % values.length],
                                slices.get(0).output.frameShape()))
                        .toList())))
                .toList();
    }

    /** A position with fewer frames than another is missing in the last. */
    private FloatArray read(Slice slice, int index) throws IOException {
        FloatArray image = FloatArray.missing(slice.output.frameShape());
        if (index < slice.output.frames()) {
            ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * image.values().length);
            while (bytes.hasRemaining()) {
                if (spool.read(bytes, slice.start + (long) index * bytes.capacity() + bytes.position()) < 0) {
                    throw new IOException("a temporary file was cut short");
                }
            }
            bytes.flip().order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().get(image.values());
        }
        return image;
    }
}
