package patina.formats.ithera;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import patina.spi.FloatArray;
import patina.spi.ImpulseResponse;
import patina.spi.Transducer;
import patina.spi.io.DataFile;
import patina.spi.io.Scan;
import patina.spi.io.StoredArray;
import patina.storage.NumberType;
import patina.storage.Stored;

/** One scan: its header, and the traces and the response beside that. */
final class Folder implements DataFile {
    /** Marczak's polynomial (1997) for the speed of sound in water, in m/s against degrees Celsius. */
    private static final List<Double> WATER =
            List.of(1402.385, 5.038813, -5.799136e-2, 3.287156e-4, -1.398845e-6, 2.787860e-9);

    /** The scanner adds so much to its response's first value. */
    private static final double RESPONSE_MARK = 1000;

    private final FileChannel channel;
    private final Scan scan;

    Folder(Path msot) throws IOException {
        Header header = new Header(msot);
        if (header.detectors.isEmpty()
                || header.nanometres.isEmpty()
                || !(header.number("RECORDED-LENGTH") >= 2)
                || !(header.number("SAMPLING-FREQUENCY") > 0)) {
            throw new IOException("the iThera header " + msot.getFileName()
                    + " lacks its detectors, wavelengths, record length or sampling frequency");
        }
        Path bin = beside(msot, "bin");
        if (!Files.isRegularFile(bin)) {
            throw new IOException("the traces of this iThera scan, " + bin.getFileName() + ", are missing");
        }
        channel = FileChannel.open(bin);
        try {
            scan = describe(header, bin, beside(msot, "irf"));
        } catch (IOException | RuntimeException e) {
            channel.close();
            throw e;
        }
    }

    /** Returns the file of the header's name with another ending. Where one of them was renamed, it is the only such file in the folder of a lone header. */
    private static Path beside(Path header, String ending) throws IOException {
        Path named = header.resolveSibling(header.getFileName().toString().replaceFirst("[^.]*$", ending));
        Path folder = Objects.requireNonNull(header.toAbsolutePath().getParent());
        if (Files.exists(named)) {
            return named;
        }
        List<Path> others = ItheraReader.files(folder, ending);
        return others.size() == 1 && ItheraReader.files(folder, "msot").size() == 1 ? others.get(0) : named;
    }

    private Scan describe(Header header, Path bin, Path irf) throws IOException {
        int wavelengths = header.nanometres.size();
        int samples = (int) header.number("RECORDED-LENGTH");
        int[] pulse = {header.detectors.size(), samples};
        int stored = (int) Math.min(Integer.MAX_VALUE, channel.size() / (2L * FloatArray.count(pulse)));
        Sweeps sweeps = new Sweeps(header, stored, bin.getFileName().toString());
        StoredArray all = Stored.inFile(
                "traces",
                new int[] {stored, pulse[0], samples},
                NumberType.UINT16,
                ByteOrder.LITTLE_ENDIAN,
                channel,
                0);
        StoredArray data = Stored.ofBlocks(
                "traces", new int[] {sweeps.frames(), wavelengths, pulse[0], samples}, all.type(), (start, size) -> {
                    List<FloatArray> read = new ArrayList<>();
                    for (int i = 0; i < size[0] * size[1]; i++) {
                        Optional<Header.Shot> shot = sweeps.at(start[0] + i / size[1], start[1] + i % size[1]);
                        int[] block = {1, size[2], size[3]};
                        read.add(
                                shot.isEmpty()
                                        ? FloatArray.missing(block)
                                        : all.read(new int[] {(int) shot.get().index(), start[2], start[3]}, block));
                    }
                    return FloatArray.of(FloatArray.stack(read).values(), size);
                });
        boolean powered = header.shots.stream().anyMatch(shot -> shot.power() > 0);
        List<Double> energies = sweeps.ofPulses(powered ? Header.Shot::power : Header.Shot::correction);
        double dt = 1e-6 / header.number("SAMPLING-FREQUENCY");
        Scan.Builder built = Scan.builder(data, List.of(0, 1, 3, 2))
                .positions(header.detectors)
                .dt(dt)
                .wavelengths(header.nanometres.stream().map(each -> each * 1e-9).toList())
                .frameTimes(sweeps.ofFrames(Header.Shot::seconds))
                .stagePositions(sweeps.ofFrames(Header.Shot::position))
                .pulseEnergies(energies);
        if (sweeps.unfinished) {
            built.note("The last sweep is unfinished, and is left out.");
        }
        if (sweeps.shots > 1) {
            built.note("A sweep holds " + sweeps.shots + " shots at each wavelength, and each makes a frame. --average "
                    + sweeps.shots + " joins them.");
        }
        medium(header, built);
        response(header, irf, dt, built);
        return built.build();
    }

    private static void medium(Header header, Scan.Builder scan) {
        double trim = DoubleStream.of(header.number("SPEED-OF-SOUND-BASE"), header.number("TrimSpeedOfSound"))
                .filter(Double::isFinite)
                .sum();
        header.shots.stream()
                .mapToDouble(Header.Shot::celsius)
                .filter(celsius -> celsius > 0 && celsius < 95)
                .average()
                .ifPresent(celsius -> scan.soundSpeed(Math.rint(trim
                        + IntStream.range(0, WATER.size())
                                .mapToDouble(n -> WATER.get(n) * Math.pow(celsius, n))
                                .sum())));
        double path = header.number("PATH-LENGTH-IN-WATER");
        if (!header.absorption.isEmpty()) {
            scan.notApplied("the absorption of light in the water"
                    + (path > 0 ? " (unmix --fluence takes it)" : ", whose path is not given"));
        }
        if (path > 0) {
            scan.transmissions(header.absorption.stream()
                    .map(each -> Math.exp(-each * path))
                    .toList());
        }
        if (header.number("COUPLANT-SPEED-OF-SOUND") > 0) {
            scan.notApplied("a couplant of " + header.text("COUPLANT-SPEED-OF-SOUND")
                    + " m/s (give it with its depth as --couplant)");
        }
    }

    private static void response(Header header, Path irf, double dt, Scan.Builder scan) throws IOException {
        long bytes = Double.BYTES * (long) header.number("RECORDED-LENGTH");
        boolean own = Files.isRegularFile(irf);
        if (own && Files.size(irf) != bytes) {
            throw new IOException(
                    irf.getFileName() + " has " + Files.size(irf) + " bytes, where the response takes " + bytes);
        }
        DoubleBuffer stored = ByteBuffer.wrap(
                        own ? Files.readAllBytes(irf) : Base64.getMimeDecoder().decode(header.text("ImpulseResponse")))
                .order(ByteOrder.LITTLE_ENDIAN)
                .asDoubleBuffer();
        FloatArray values = FloatArray.generate(
                i -> stored.get(i) - (i == 0 && stored.get(0) > RESPONSE_MARK / 2 ? RESPONSE_MARK : 0),
                stored.capacity());
        if (values.isFinite() && !values.isZero()) {
            scan.transducer(
                    Transducer.measured(ImpulseResponse.of(values.values(), dt, Math.floorDiv(stored.capacity(), 2))));
        } else {
            scan.note("Neither " + irf.getFileName() + " nor the header holds a response.");
        }
    }

    @Override
    public List<StoredArray> arrays() {
        return List.of(scan.data());
    }

    @Override
    public Optional<Scan> scan() {
        return Optional.of(scan);
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
