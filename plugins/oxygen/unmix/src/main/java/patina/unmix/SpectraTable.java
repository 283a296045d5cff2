package patina.unmix;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Spectrum;

/** Reads absorbers from a table: a column of wavelengths, and one of absorption for each. */
final class SpectraTable {
    private static final Pattern WAVELENGTH = Pattern.compile("(?i)(wave\\W?lengths?|lambda|wl|\u03bb|nm)(?![a-z]).*");
    private static final Pattern MICROMETRES = Pattern.compile("(?i).*([u\u00b5\u03bc]m|micro).*");

    private static final Pattern OXYGENATED = Pattern.compile("hb[o0]2?|[o0]2hb|oxy(genated)?(hb|ha?emoglobin)?");
    private static final Pattern DEOXYGENATED =
            Pattern.compile("hb|hbr|hhb|rhb|(deoxy(genated)?|reduced)(hb|ha?emoglobin)?");

    /** Light that is of use here lies within so many nm. */
    private static final double SHORTEST = 100;

    private static final double LONGEST = 20_000;

    private SpectraTable() {}

    /** Returns the spectra, named after their columns; a single one is named after the file. */
    static List<Spectrum> read(FloatArray table, List<String> names, Path file) {
        if (table.rank() != 2 || table.size(1) < 2) {
            throw new InputException(
                    "%s is %s. Give a row for each wavelength: that in nm, and then each absorber's absorption.",
                    file, table);
        }

        int light = IntStream.range(0, names.size())
                .filter(i -> WAVELENGTH.matcher(names.get(i).strip()).matches())
                .findFirst()
                .orElse(0);
        double unit = !names.isEmpty() && MICROMETRES.matcher(names.get(light)).matches() ? 1e3 : 1;
        double[] nanometres = Arrays.stream(column(table, light))
                .map(value -> Math.rint(value * unit * 1e3) / 1e3)
                .toArray();
        if (Arrays.stream(nanometres).anyMatch(value -> value < SHORTEST || value > LONGEST)) {
            throw new InputException(
                    "Column %d of %s holds no wavelengths in nm. Put those first, or head them 'wavelength (nm)'.",
                    light + 1, file);
        }
        String stem = file.getFileName().toString().replaceFirst("\\.[^.]*$", "");
        return IntStream.range(0, table.size(1))
                .filter(i -> i != light)
                .mapToObj(i -> Spectrum.of(
                        name(table.size(1) == 2 ? stem : names.isEmpty() ? stem + "_" + i : names.get(i)),
                        nanometres,
                        column(table, i)))
                .toList();
    }

    /** Drops a unit in brackets, and keeps what can name a dataset. */
    private static String name(String text) {
        String plain = Normalizer.normalize(text, Normalizer.Form.NFKD)
                .replaceAll("\\p{M}|[(\\[].*", "")
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^a-z0-9]+", "_")
                .replaceAll("^_|_$", "");
        String letters = plain.replace("_", "");
        if (OXYGENATED.matcher(letters).matches()) {
            return "hbo2";
        } else if (DEOXYGENATED.matcher(letters).matches()) {
            return "hb";
        }
        return plain.isEmpty() ? "absorber" : plain.substring(0, Math.min(64, plain.length()));
    }

    private static double[] column(FloatArray table, int index) {
        return IntStream.range(0, table.size(0))
                .mapToDouble(row -> Double.parseDouble(Float.toString(table.values()[row * table.size(1) + index])))
                .toArray();
    }
}
