package patina.networks.unet;

import static org.assertj.core.api.Assertions.assertThat;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import patina.engine.Tape;
import patina.engine.Tensors;
import patina.spi.Network;
import patina.spi.PlanarSensor;
import patina.spi.Setting;
import patina.spi.Setup;
import patina.testkit.Checks;
import patina.testkit.Setups;
import patina.testkit.TestContext;

class VolumeUNetTest extends PrimalUNetTest {
    @Override
    protected Setup setup() {
        return Setups.smallPlane();
    }

    /** An input that records gradients passes whole. */
    @Test
    void aVolumeInTilesGetsWhatItGetsWhole() {
        Setup large = Setups.of(PlanarSensor.plane(2, 2, Setups.PIXEL), 20, 8, 302, 250);
        try (TestContext context = new TestContext(large, settings())) {
            Network network = new PrimalUNet().create(context);
            NDArray last =
                    network.parameters().get(network.parameters().size() - 2).array();
            Tensors.assign(last, last.onesLike());
            NDArray input = context.random(1, 1, 3, 8, 302, 250);
            NDArray tiled = network.apply(input);
            try (Tape tape = Tape.open(context.manager())) {
                NDArray whole = network.apply(tape.watch(new NDList(input)).head());
                assertThat(Checks.relativeError(tiled, whole)).isLessThan(1e-5);
                assertThat(Checks.relativeError(tiled, input.get(":, :2"))).isGreaterThan(0.1);
            }
        }
    }

    @Override
    protected List<Setting> settings() {
        return Stream.of("width=4", "precision=float32", "leak=0.05")
                .map(Setting::parse)
                .toList();
    }
}
