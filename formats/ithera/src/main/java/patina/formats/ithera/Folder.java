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
            scan = describe(header, bin);
        } catch (IOException | RuntimeException e) {
            channel.close();
            throw e;
        }
    }

    static Path beside(Path file, String ending) {
        return file.resolveSibling(file.getFileName().toString().replaceFirst("[^.]*$", ending));
    }

    private Scan describe(Header header, Path bin) throws IOException {
        int wavelengths = header.nanometres.size();
        int samples = (int) header.number("RECORDED-LENGTH");
        int[] pulse = {header.detectors.size(), samples};
        int stored = (int) Math.min(Integer.MAX_VALUE, channel.size() / (2L * FloatArray.count(pulse)));
        List<Header.Shot> shots = wholeSweeps(header, stored, bin);
        StoredArray all = Stored.inFile(
                "traces",
                new int[] {stored, pulse[0], samples},
                NumberType.UINT16,
                ByteOrder.LITTLE_ENDIAN,
                channel,
                0);
        StoredArray data = Stored.ofBlocks(
                "traces",
                new int[] {shots.size() / wavelengths, wavelengths, pulse[0], samples},
                all.type(),
                (start, size) -> {
                    List<FloatArray> read = new ArrayList<>();
                    for (int i = 0; i < size[0] * size[1]; i++) {
                        long index = shots.get((start[0] + i / size[1]) * wavelengths + start[1] + i % size[1])
                                .index();
                        read.add(
                                all.read(new int[] {(int) index, start[2], start[3]}, new int[] {1, size[2], size[3]}));
                    }
                    return FloatArray.of(FloatArray.stack(read).values(), size);
                });
        List<Header.Shot> firsts = IntStream.range(0, shots.size() / wavelengths)
                .mapToObj(frame -> shots.get(frame * wavelengths))
                .toList();
        double dt = 1e-6 / header.number("SAMPLING-FREQUENCY");
        Scan.Builder built = Scan.builder(data, List.of(0, 1, 3, 2))
                .positions(header.detectors)
                .dt(dt)
                .wavelengths(header.nanometres.stream().map(each -> each * 1e-9).toList())
                .frameTimes(firsts.stream().map(Header.Shot::seconds).toList())
                .stagePositions(firsts.stream().map(Header.Shot::position).toList())
                .pulseEnergies(shots.stream().map(Header.Shot::energy).toList());
        if (shots.size() < header.shots.size()) {
            built.note("The last sweep is unfinished, and is left out.");
        }
        medium(header, shots, built);
        response(header, beside(bin, "irf"), dt, built);
        return built.build();
    }

    private static List<Header.Shot> wholeSweeps(Header header, int stored, Path bin) throws IOException {
        int wavelengths = header.nanometres.size();
        int present = (int) header.shots.stream()
                .takeWhile(shot -> shot.index() >= 0 && shot.index() < stored)
                .count();
        int sweeps = present / wavelengths;
        if (header.shots.isEmpty()) {
            throw new IOException("its iThera header lists no frames");
        }
        if (sweeps == 0 || sweeps < (header.shots.size() - 1) / wavelengths) {
            throw new IOException(bin.getFileName() + " is cut short: it holds " + present + " of the header's "
                    + header.shots.size() + " pulses, in sweeps of " + wavelengths);
        }
        for (int i = 0; i < sweeps * wavelengths; i++) {
            if (Math.abs(header.shots.get(i).nanometres() - header.nanometres.get(i % wavelengths)) > 1) {
                throw new IOException("pulse " + i + " is at "
                        + header.shots.get(i).nanometres() + " nm, out of the order of its sweep");
            }
        }
        return header.shots.subList(0, sweeps * wavelengths);
    }

    private static void medium(Header header, List<Header.Shot> shots, Scan.Builder scan) {
        double trim = DoubleStream.of(header.number("SPEED-OF-SOUND-BASE"), header.number("TrimSpeedOfSound"))
                .filter(Double::isFinite)
                .sum();
        shots.stream()
                .mapToDouble(Header.Shot::celsius)
                .filter(celsius -> celsius > 0 && celsius < 95)
                .average()
                .ifPresent(celsius -> scan.soundSpeed(Math.rint(trim
                        + IntStream.range(0, WATER.size())
                                .mapToDouble(n -> WATER.get(n) * Math.pow(celsius, n))
                                .sum())));
        double path = header.number("PATH-LENGTH-IN-WATER");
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
