package patina.formats.ithera;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import patina.spi.Position;

/** What a .msot file says, read as a stream. Lengths are in metres, and times in seconds. */
final class Header {
    private static final double TICK = 1e-7;
    private static final int DEEPEST = 64;
    private static final int MOST_DETECTORS = 1 << 16;
    private static final String FRAME = "DataModelScanFrame";

    final List<Position> detectors = new ArrayList<>();
    final List<Double> nanometres = new ArrayList<>();
    final List<Double> absorption = new ArrayList<>();
    final List<Shot> shots = new ArrayList<>();
    private final Map<String, String> values = new HashMap<>();
    private final List<Double> coordinates = new ArrayList<>();
    private final Map<String, String> shot = new HashMap<>();
    private final Map<String, String> ring = new HashMap<>();
    private String axis = "";
    private OptionalLong firstTick = OptionalLong.empty();

    /** One pulse, and its place among the stored ones. A number that is not given is NaN. */
    record Shot(
            long index,
            double seconds,
            double nanometres,
            double power,
            double correction,
            double celsius,
            double position,
            String sweep) {}

    Header(Path file) throws IOException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
            read(factory.createXMLStreamReader(in));
        } catch (XMLStreamException | NumberFormatException e) {
            throw new IOException(
                    file.getFileName() + " is no sound iThera header ("
                            + String.valueOf(e.getMessage()).replaceAll("\\s+", " ") + ")",
                    e);
        }
    }

    private void read(XMLStreamReader xml) throws XMLStreamException {
        Deque<String> open = new ArrayDeque<>(List.of(""));
        StringBuilder text = new StringBuilder();
        while (xml.hasNext()) {
            switch (xml.next()) {
                case XMLStreamConstants.DTD -> throw new XMLStreamException("it has a document type");
                case XMLStreamConstants.CHARACTERS -> text.append(xml.getText());
                case XMLStreamConstants.START_ELEMENT -> {
                    open.push(xml.getLocalName());
                    text.setLength(0);
                    if (open.size() > DEEPEST) {
                        throw new XMLStreamException("it is nested too deeply");
                    }
                    axis = Objects.requireNonNullElse(xml.getAttributeValue(null, "axis-ref"), "");
                    Optional.ofNullable(xml.getAttributeValue(null, "timestamp"))
                            .ifPresent(ticks -> shot.put("timestamp", ticks));
                    Optional.ofNullable(xml.getAttributeValue(null, "coefficient"))
                            .ifPresent(text::append);
                }
                case XMLStreamConstants.END_ELEMENT ->
                    end(open.pop(), open.element(), text.toString().strip());
                default -> {}
            }
        }
    }

    private void end(String name, String parent, String text) {
        if (name.equals("VALUE") && parent.equals("PROJECTION")) {
            coordinates.add(Double.valueOf(text));
        } else if (name.equals("PROJECTION") && coordinates.size() == 3) {
            detectors.add(new Position(coordinates.get(0), coordinates.get(1), coordinates.get(2)));
            coordinates.clear();
        } else if (parent.equals("EQUAL")) {
            ring.put(name.equals("CONSTANT") ? name + axis : name, text);
        } else if (name.equals("EQUAL") && parent.equals("FRAME-DESC") && detectors.isEmpty()) {
            addRing();
        } else if (parent.equals("WAVELENGTHS")) {
            nanometres.add(Double.valueOf(text));
        } else if (parent.equals("WATER-ABSORPTION-COEFFICIENTS") && !text.isEmpty()) {
            absorption.add(Double.valueOf(text.split("\\s", 2)[0]));
        } else if (parent.equals("Frame") || parent.equals(FRAME)) {
            shot.put(name, text);
        } else if (name.equals(FRAME)) {
            shots.add(new Shot(
                    Long.parseLong(shot.getOrDefault("IDOffset", Integer.toString(shots.size()))),
                    seconds(),
                    number(shot, "WAVELENGTH"),
                    number(shot, "POWER"),
                    number(shot, "OverallCorrectionFactor"),
                    number(shot, "TEMPERATURE"),
                    1e-3 * number(shot, "Z-POS"),
                    shot.get("RUN") + " " + shot.get("REPETITION")));
            shot.clear();
        } else if (!name.equals("ImpulseResponse") || !text.matches("(?i)true|false|0|1|")) {
            // The presets have a switch of the response's name.
            values.putIfAbsent(name, text);
        }
    }

    /** Older software gives angles in radians and in equal steps, with the radius as the constant of axis 2. */
    private void addRing() {
        double start = number(ring, "START");
        double step = number(ring, "STEP");
        double radius = number(ring, "CONSTANT2");
        double steps = Math.floor((number(ring, "END") - start) / step + 0.01);
        if (steps >= 0 && steps < MOST_DETECTORS && radius > 0) {
            IntStream.rangeClosed(0, (int) steps)
                    .mapToDouble(k -> start + k * step)
                    .forEach(angle ->
                            detectors.add(new Position(radius * Math.cos(angle), radius * Math.sin(angle), 0)));
        }
    }

    private double seconds() {
        long ticks = Long.parseLong(shot.getOrDefault("timestamp", "0"));
        firstTick = firstTick.isEmpty() && ticks > 0 ? OptionalLong.of(ticks) : firstTick;
        return ticks > 0 ? 1 + TICK * (double) (ticks - firstTick.orElseThrow()) : Double.NaN;
    }

    /** Returns the text of the first element of a name, or an empty one. */
    String text(String name) {
        return values.getOrDefault(name, "");
    }

    /** Returns its number, or NaN. */
    double number(String name) {
        return number(values, name);
    }

    private static double number(Map<String, String> among, String name) {
        String text = among.getOrDefault(name, "");
        return text.isEmpty() ? Double.NaN : Double.parseDouble(text);
    }
}
