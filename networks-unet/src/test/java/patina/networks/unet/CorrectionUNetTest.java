package patina.networks.unet;

import static org.assertj.core.api.Assertions.assertThat;

import ai.djl.ndarray.NDManager;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import patina.engine.Tensors;
import patina.engine.Torch;
import patina.spi.CorrectionNetworkProvider;
import patina.spi.FloatArray;
import patina.spi.Network;
import patina.spi.Setting;
import patina.testkit.Checks;
import patina.testkit.CorrectionNetworkContract;
import patina.testkit.Setups;
import patina.testkit.TestContext;

class CorrectionUNetTest extends CorrectionNetworkContract {
    @Override
    protected CorrectionNetworkProvider provider() {
        return new CorrectionUNet();
    }

    @Override
    protected List<Setting> settings() {
        return Stream.of("width=4", "precision=float32").map(Setting::parse).toList();
    }

    @Test
    void bfloat16StaysCloseToFloat32() {
        List<FloatArray> outputs = Stream.of("float32", "bfloat16")
                .map(precision -> {
                    try (TestContext context =
                            new TestContext(Setups.smallLine(), List.of(new Setting("precision", precision)))) {
                        Network network = provider().create(context);
                        Checks.perturb(network.parameters());
                        return Tensors.toArray(network.apply(context.random(1, 1, 3, 16, 20)));
                    }
                })
                .toList();
        try (NDManager manager = Torch.newManager()) {
            assertThat(Checks.relativeError(Tensors.of(manager, outputs.get(1)), Tensors.of(manager, outputs.get(0))))
                    .isBetween(1e-6, 0.03);
        }
    }
}
