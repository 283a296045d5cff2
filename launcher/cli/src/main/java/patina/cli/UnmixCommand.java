package patina.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import patina.embed.Absorbers;
import patina.embed.ImageFile;
import patina.embed.RegionTable;
import patina.options.Field;
import patina.options.Range;
import patina.options.ScanOptions;
import patina.spi.InputException;
import patina.spi.Setting;
import patina.storage.AtomicFile;

/** Splits images at several wavelengths into absorbers, and measures regions. */
final class UnmixCommand {
    /** The flags that say how to unmix. */
    static final List<Flag> FLAGS = List.of(
            Flag.SPECTRA,
            Flag.WAVELENGTHS_NM,
            Flag.METHOD,
            Flag.LEAST_SIGNAL,
            Flag.FLUENCE,
            Flag.LIGHT,
            Flag.BASELINE,
            Flag.CHALLENGE,
            Flag.REGIONS);

    static final Command COMMAND = new Command(
            "unmix",
            "IMAGES[:NAME] -o OUT",
            "Split images at several wavelengths into absorbers, total haemoglobin and sO2",
            1,
            1,
            Flag.of(List.of(List.of(Flag.OUTPUT), FLAGS), Flag.OUTLINE, Flag.CHANGE, Flag.TABLE, Flag.PLOT, Flag.PIXEL),
            UnmixCommand::run);

    private UnmixCommand() {}

    static Absorbers absorbers(Arguments arguments) {
        Absorbers named =
                arguments.has(Flag.SPECTRA) ? Absorbers.of(arguments.names(Flag.SPECTRA)) : Absorbers.haemoglobin();
        Absorbers bounded =
                arguments.word(Flag.METHOD, "nnls|least-squares").orElse("nnls").equals("nnls")
                        ? named
                        : named.allowingNegatives();
        Absorbers plain =
                arguments.number(Flag.LEAST_SIGNAL).map(bounded::leastSignal).orElse(bounded);
        Optional<String> fluence = arguments.text(Flag.FLUENCE).filter(name -> !name.equals("none"));
        if (fluence.isEmpty() && arguments.has(Flag.LIGHT)) {
            throw Arguments.missing(Flag.FLUENCE);
        }
        Absorbers lit = fluence.map(name -> plain.withFluence(
                        name,
                        arguments.all(Flag.LIGHT).stream().map(Setting::parse).toList()))
                .orElse(plain);
        return Stream.of(Flag.BASELINE, Flag.CHALLENGE, Flag.CHANGE).anyMatch(arguments::has)
                ? lit.withChallenge(window(arguments, Flag.BASELINE), window(arguments, Flag.CHALLENGE))
                : lit;
    }

    private static Range window(Arguments arguments, Flag flag) {
        String text = arguments.text(flag).orElseThrow(() -> Arguments.missing(flag));
        try {
            return ScanOptions.parse(List.of(new Setting(Field.FRAMES.name(), text)))
                    .get(Field.FRAMES)
                    .orElseThrow();
        } catch (InputException e) {
            throw Arguments.malformed(flag, text).causedBy(e);
        }
    }

    private static void run(Arguments arguments, Session session) throws IOException {
        Path output = arguments.path(Flag.OUTPUT);
        if (!arguments.has(Flag.REGIONS) && (arguments.has(Flag.TABLE) || arguments.has(Flag.PLOT))) {
            throw new InputException("--table and --plot show regions. Add --regions FILE.");
        }

        List<Path> outputs = Stream.of(Flag.OUTPUT, Flag.CHANGE, Flag.TABLE, Flag.PLOT)
                .filter(arguments::has)
                .map(arguments::path)
                .toList();
        if (outputs.stream()
                        .map(path -> path.toAbsolutePath().normalize())
                        .distinct()
                        .count()
                < outputs.size()) {
            throw new InputException("Two outputs have the same name. Give each its own.");
        }
        for (Path path : outputs) {
            session.patina().checkOutput(path, arguments.inputs());
        }
        try (ImageFile images = session.patina()
                .images(
                        arguments.operands().get(0),
                        arguments.numbers(Flag.WAVELENGTHS_NM),
                        arguments.number(Flag.PIXEL),
                        session.monitor())) {
            arguments.text(Flag.OUTLINE).ifPresent(images::useOutline);
            Optional<RegionTable> regions = arguments.text(Flag.REGIONS).map(images::regions);
            List<String> quantities = new ArrayList<>();
            if (arguments.has(Flag.TABLE)) {
                AtomicFile.writeText(arguments.path(Flag.TABLE), out -> {
                    regions.ifPresent(table -> table.streamTo(table.csvTo(out)));
                    quantities.addAll(unmix(images, regions, arguments));
                });
            } else {
                regions.ifPresent(table -> table.streamTo(cells -> session.print(table.csvLine(cells))));
                quantities.addAll(unmix(images, regions, arguments));
            }
            if (arguments.has(Flag.PLOT)) {
                images.plot(regions.orElseThrow(), arguments.path(Flag.PLOT));
            }
            if (regions.isEmpty() || arguments.has(Flag.TABLE)) {
                session.print(output + ": " + String.join(", ", quantities));
            }
        }
    }

    private static List<String> unmix(ImageFile images, Optional<RegionTable> regions, Arguments arguments)
            throws IOException {
        List<String> quantities =
                images.unmix(absorbers(arguments), arguments.path(Flag.OUTPUT), regions, arguments.commandLine());
        if (arguments.has(Flag.CHANGE)) {
            images.writeChange(arguments.path(Flag.CHANGE));
        }
        return quantities;
    }
}
