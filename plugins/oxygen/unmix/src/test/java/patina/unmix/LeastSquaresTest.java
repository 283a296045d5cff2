package patina.unmix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import patina.spi.FloatArray;
import patina.spi.Spectrum;

class LeastSquaresTest {
    @Test
    void fatFollowsVanVeenToTheEndOfThatTable() {
        Spectrum fat = new LinearUnmixing()
                .builtIn().stream()
                        .filter(each -> each.name().equals("fat"))
                        .findFirst()
                        .orElseThrow();
        assertThat(fat.at(1064)).isCloseTo(0.05364, within(1e-5));
        assertThat(fat.at(1098)).isCloseTo(0.04911, within(1e-5));
    }
    /** At the optimum, the residual's slope is zero along each absorber that is there, and points outwards for the others. */
    @Property(seed = "1", tries = 60)
    void meetsTheConditionsForAnOptimum(@ForAll long seed, @ForAll boolean nonNegative) {
        SplittableRandom random = new SplittableRandom(seed);
        int absorbers = random.nextInt(1, 6);
        double[][] spectra = Stream.generate(() -> random.doubles(absorbers).toArray())
                .limit(absorbers + 2)
                .toArray(double[][]::new);
        List<FloatArray> images = Stream.generate(() -> FloatArray.generate(i -> random.nextGaussian() + 0.5, 20))
                .limit(spectra.length)
                .toList();
        List<FloatArray> amounts = new LeastSquares(spectra, nonNegative).amounts(images);
        for (int i = 0; i < 20 * absorbers; i++) {
            int pixel = i / absorbers;
            int absorber = i % absorbers;
            double slope = IntStream.range(0, spectra.length)
                    .mapToDouble(w -> spectra[w][absorber]
                            * (IntStream.range(0, absorbers)
                                            .mapToDouble(j -> spectra[w][j]
                                                    * amounts.get(j).values()[pixel])
                                            .sum()
                                    - images.get(w).values()[pixel]))
                    .sum();
            float amount = amounts.get(absorber).values()[pixel];
            assertThat(slope).isBetween(-1e-4, amount == 0 && nonNegative ? Double.MAX_VALUE : 1e-4);
            assertThat(amount >= 0 || !nonNegative).isTrue();
        }
    }

    @Example
    void theTwoHaemoglobinsCrossNear800Nanometres() {
        List<Spectrum> spectra = new LinearUnmixing().builtIn();
        assertThat(spectra.get(0).at(700) / spectra.get(1).at(700)).isGreaterThan(5);
        assertThat(spectra.get(0).at(797) / spectra.get(1).at(797)).isBetween(0.98, 1.02);
        // Blood holds about 2.3 mmol / l, and absorbs about 4.3 / cm there.
        assertThat(2.3e-3 * spectra.get(1).at(797)).isBetween(4.0, 4.6);
    }
}
