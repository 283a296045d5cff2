package patina.unmix;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.engine.Objections;
import patina.services.Oxygen;
import patina.services.Unmixing;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Spectrum;
import patina.spi.io.Output;

/** Splits images at some wavelengths into absorbers, and adds the total haemoglobin and its oxygen saturation. */
final class Saturation implements Oxygen.Splitter {
    /** Beyond this condition number, noise of a few percent swamps the split. */
    private static final double POOR = 25;

    private static final double HOPELESS = 1e6;

    /** The other datasets of an output. */
    private static final List<String> RESERVED = List.of(
            Output.SO2,
            Output.THB,
            "origin",
            "axes",
            "patina",
            "time_s",
            "position_mm",
            "position_delay_s",
            "position_time_s",
            "so2_change",
            "responding",
            "outline",
            "sound_speed_map");

    private final List<Double> wavelengths;
    private final List<Double> distinct;
    private final List<String> absorbers;
    private final Unmixing.Fit fit;
    private final double leastSignal;

    Saturation(
            List<Spectrum> spectra,
            List<Double> nanometres,
            Function<List<Double>, Unmixing.Fit> fitting,
            double leastSignal) {
        wavelengths = List.copyOf(nanometres);
        distinct = wavelengths.stream().distinct().toList();
        this.leastSignal = leastSignal;
        absorbers = spectra.stream().map(Spectrum::name).toList();
        if (absorbers.isEmpty()
                || Set.copyOf(absorbers).size() < absorbers.size()
                || !Collections.disjoint(absorbers, RESERVED)) {
            throw new InputException(
                    "The absorbers are %s. Give one or more, each with a name of its own that is none of %s.",
                    absorbers, RESERVED);
        } else if (distinct.size() < absorbers.size()) {
            throw new InputException(
                    "%d absorbers need as many different wavelengths, but there are only %s nm. Give fewer absorbers.",
                    absorbers.size(), distinct);
        }
        fit = fitting.apply(distinct);
        if (!(fit.condition() < HOPELESS)) {
            throw new InputException(
                    "At %s nm, the spectra of %s cannot be told apart. Drop an absorber, or take other wavelengths.",
                    distinct, absorbers);
        }
    }

    @Override
    public List<String> quantities() {
        return hasOxygen()
                ? Stream.concat(absorbers.stream(), Stream.of(Output.THB, Output.SO2))
                        .toList()
                : absorbers;
    }

    @Override
    public Optional<String> warning() {
        return Objections.unless(
                fit.condition() <= POOR,
                String.format(
                        Locale.ROOT,
                        "Warning: these wavelengths tell %s apart poorly (condition number %.0f), so noise grows by up to that factor.",
                        absorbers,
                        fit.condition()));
    }

    @Override
    public List<FloatArray> unmix(List<FloatArray> images, Optional<FloatArray> body) {
        boolean finite = images.stream().allMatch(FloatArray::isFinite);
        if (images.size() != wavelengths.size()
                || !images.stream()
                        .allMatch(image ->
                                Arrays.equals(image.shape(), images.get(0).shape())
                                        && (finite || hasNoInfinity(image)))) {
            throw new InputException(
                    "Unmixing needs %d images of one size without infinity, not %s.", wavelengths.size(), images);
        }
        List<FloatArray> amounts = finite && distinct.equals(wavelengths)
                ? fit.amounts(images)
                : amounts(distinct.stream()
                        .map(nanometres -> mean(images, nanometres))
                        .toList());
        if (!hasOxygen()) {
            return amounts;
        }
        float[] hb = amounts.get(absorbers.indexOf("hb")).values();
        float[] hbo2 = amounts.get(absorbers.indexOf("hbo2")).values();
        FloatArray total =
                FloatArray.generate(i -> hb[i] + hbo2[i], images.get(0).shape());
        IntPredicate inside = i -> body.isEmpty() || body.get().values()[i] != 0;
        double least = leastSignal
                * IntStream.range(0, hb.length)
                        .filter(inside)
                        .mapToDouble(i -> total.values()[i])
                        .filter(value -> value > 0)
                        .max()
                        .orElse(0);
        FloatArray saturation = FloatArray.generate(
                i -> inside.test(i) && total.values()[i] > least ? hbo2[i] / total.values()[i] : Double.NaN,
                total.shape());
        return Stream.concat(amounts.stream(), Stream.of(total, saturation)).toList();
    }

    private static boolean hasNoInfinity(FloatArray image) {
        return IntStream.range(0, image.values().length).noneMatch(i -> Float.isInfinite(image.values()[i]));
    }

    /** Pixels that lack a wavelength are fitted as zeros, and then marked. The images are overwritten. */
    private List<FloatArray> amounts(List<FloatArray> images) {
        BitSet lacking = new BitSet();
        for (FloatArray image : images) {
            for (int i = 0; i < image.values().length; i++) {
                if (Float.isNaN(image.values()[i])) {
                    lacking.set(i);
                    image.values()[i] = 0;
                }
            }
        }
        List<FloatArray> amounts = fit.amounts(images);
        amounts.forEach(amount -> lacking.stream().forEach(i -> amount.values()[i] = Float.NaN));
        return amounts;
    }

    private boolean hasOxygen() {
        return absorbers.containsAll(List.of("hb", "hbo2"));
    }

    private FloatArray mean(List<FloatArray> images, double nanometres) {
        List<FloatArray> same = IntStream.range(0, images.size())
                .filter(w -> wavelengths.get(w) == nanometres)
                .mapToObj(images::get)
                .filter(image -> !image.isMissing())
                .toList();
        FloatArray mean = same.isEmpty()
                ? FloatArray.missing(images.get(0).shape())
                : FloatArray.zeros(images.get(0).shape());
        for (FloatArray image : same) {
            for (int i = 0; i < mean.values().length; i++) {
                mean.values()[i] += image.values()[i] / same.size();
            }
        }
        return mean;
    }
}
