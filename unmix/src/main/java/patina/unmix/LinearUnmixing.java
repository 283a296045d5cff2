package patina.unmix;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import patina.services.Unmixing;
import patina.spi.Spectrum;

/** Offers unmixing by least squares, and the usual absorbers. */
@Component(service = Unmixing.class)
public final class LinearUnmixing implements Unmixing {
    /** Haemoglobin's absorption is that of one mole in a litre, and melanin's that inside a melanosome. */
    @Override
    public List<Spectrum> builtIn() {
        List<double[]> rows = haemoglobin();
        IntFunction<double[]> column = index -> rows.stream()
                .mapToDouble(row -> index == 0 ? row[0] : Math.log(10) * row[index])
                .toArray();
        double[] light = IntStream.rangeClosed(400, 1100).asDoubleStream().toArray();
        return List.of(
                Spectrum.of("hb", column.apply(0), column.apply(2)),
                Spectrum.of("hbo2", column.apply(0), column.apply(1)),
                Spectrum.of(
                        "melanin",
                        light,
                        Arrays.stream(light)
                                .map(nanometres -> 1.7e12 * Math.pow(nanometres, -3.48))
                                .toArray()));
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

    private static List<double[]> haemoglobin() {
        try (InputStream in = Objects.requireNonNull(LinearUnmixing.class.getResourceAsStream("haemoglobin.csv"))) {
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
