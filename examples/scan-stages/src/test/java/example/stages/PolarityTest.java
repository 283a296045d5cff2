package example.stages;

import java.util.stream.IntStream;
import patina.spi.CalibratorProvider;
import patina.spi.FloatArray;
import patina.spi.Setup;
import patina.testkit.CalibratorContract;
import patina.testkit.Setups;

class PolarityTest extends CalibratorContract {
    @Override
    protected CalibratorProvider provider() {
        return new Polarity();
    }

    @Override
    protected Setup assumed() {
        return Setups.smallLine();
    }

    @Override
    protected FloatArray recorded() {
        return FloatArray.generate(i -> (i % 10 == 4 ? -1 : 1) * Math.sin(0.05 * i), 48, 10);
    }

    @Override
    protected double error(Setup setup) {
        return IntStream.range(0, 10)
                .mapToDouble(d -> Math.abs(setup.elements().get(d).gain() - (d == 4 ? -1 : 1)))
                .sum();
    }
}
