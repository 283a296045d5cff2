package patina.networks.unet;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import patina.engine.Objections;
import patina.spi.CorrectionNetwork;
import patina.spi.CorrectionNetworkProvider;
import patina.spi.NetworkContext;
import patina.spi.Option;
import patina.spi.Setup;

/** Offers the U-Net as F. The theory bounds only G, so this one has no spectral normalisation. */
@Component(service = CorrectionNetworkProvider.class)
public final class CorrectionUNet implements CorrectionNetworkProvider {
    @Override
    public String name() {
        return "unet";
    }

    @Override
    public String description() {
        return "U-Net in data space";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(UNet.WIDTH, UNet.SCALES, UNet.LEAK, UNet.PRECISION);
    }

    @Override
    public Optional<String> objection(Setup setup) {
        return Objections.unless2d(setup);
    }

    @Override
    public int rank() {
        return 10;
    }

    @Override
    public CorrectionNetwork create(NetworkContext context) {
        return new UNet(context, false);
    }
}
