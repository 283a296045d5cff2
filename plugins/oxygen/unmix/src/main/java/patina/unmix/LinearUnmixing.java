package patina.unmix;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import patina.services.Oxygen;
import patina.services.Unmixing;
import patina.spi.FloatArray;
import patina.spi.Spectrum;

/** Offers unmixing by least squares, and the usual absorbers. */
@Component(service = {Unmixing.class, Oxygen.class})
public final class LinearUnmixing implements Unmixing, Oxygen {
    private @Nullable List<Spectrum> builtIn;

    @Override
    public Splitter splitter(List<Spectrum> spectra, List<Double> nanometres, boolean nonNegative, double leastSignal) {
        return new Saturation(spectra, nanometres, distinct -> fit(spectra, distinct, nonNegative), leastSignal);
    }

    @Override
    public Challenge challenge(List<Integer> baseline, List<Integer> during, int[] shape, Consumer<String> warnings) {
        return new Windows(baseline, during, shape, warnings);
    }

    @Override
    public List<Spectrum> spectra(FloatArray table, List<String> names, Path file) {
        return SpectraTable.read(table, names, file);
    }

    @Override
    public synchronized List<Spectrum> builtIn() {
        if (builtIn == null) {
            builtIn = read();
        }
        return builtIn;
    }

    /** Haemoglobin's absorption is that of one mole in a litre, and melanin's that inside a melanosome. */
    private static List<Spectrum> read() {
        List<double[]> blood = rows("haemoglobin.csv");
        List<double[]> others = rows("water-and-fat.csv");
        double[] light = IntStream.rangeClosed(400, 1100).asDoubleStream().toArray();
        return List.of(
                spectrum("hb", blood, 2, Math.log(10)),
                spectrum("hbo2", blood, 1, Math.log(10)),
                Spectrum.of(
                        "melanin",
                        light,
                        Arrays.stream(light)
                                .map(nanometres -> 1.7e12 * Math.pow(nanometres, -3.48))
                                .toArray()),
                spectrum("water", others, 1, 1),
                spectrum("fat", others, 2, 1));
    }

    private static Spectrum spectrum(String name, List<double[]> rows, int column, double factor) {
        return Spectrum.of(
                name,
                rows.stream().mapToDouble(row -> row[0]).toArray(),
                rows.stream().mapToDouble(row -> factor * row[column]).toArray());
    }

    @Override
    public Fit fit(List<Spectrum> spectra, List<Double> nanometres, boolean nonNegative) {
        return new LeastSquares(
                nanometres.stream()
                        .map(at -> spectra.stream()
                                .mapToDouble(spectrum -> spectrum.at(at))
                                .toArray())
                        .toArray(double[][]::new),
                nonNegative);
    }

    private static List<double[]> rows(String resource) {
        try (InputStream in = Objects.requireNonNull(LinearUnmixing.class.getResourceAsStream(resource))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .map(line -> Stream.of(line.split(","))
                            .mapToDouble(Double::parseDouble)
                            .toArray())
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
