package patina.networks.unet;

import static org.assertj.core.api.Assertions.assertThat;

import ai.djl.ndarray.NDArray;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import patina.engine.Tensors;
import patina.spi.Network;
import patina.spi.PrimalNetworkProvider;
import patina.spi.Setting;
import patina.testkit.Checks;
import patina.testkit.PrimalNetworkContract;
import patina.testkit.TestContext;

class PrimalUNetTest extends PrimalNetworkContract {
    @Override
    protected PrimalNetworkProvider provider() {
        return new PrimalUNet();
    }

    /** A lone small frame passes as its two halves. The coarsest scale here has an odd number of rows. */
    @Test
    void aLoneFrameGetsWhatItGetsInABatch() {
        try (TestContext context = new TestContext(setup(), settings())) {
            Network network = provider().create(context);
            NDArray last =
                    network.parameters().get(network.parameters().size() - 2).array();
            Tensors.assign(last, last.onesLike());
            NDArray batch = setup().grid().dimensions() == 2
                    ? context.random(1, 2, 3, 12, 8)
                    : context.random(1, 2, 3, 12, 8, 4);
            NDArray alone = network.apply(batch.get(":1"));
            assertThat(Checks.relativeError(alone, network.apply(batch).get(":1")))
                    .isLessThan(1e-5);
            assertThat(Checks.relativeError(alone, batch.get(":1, :2"))).isGreaterThan(0.01);
        }
    }

    @Override
    protected List<Setting> settings() {
        return Stream.of("width=4", "precision=float32", "spectral-norm=true")
                .map(Setting::parse)
                .toList();
    }
}
