package patina.networks.unet;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import patina.spi.CorrectionNetwork;
import patina.spi.CorrectionNetworkProvider;
import patina.spi.NetworkContext;
import patina.spi.Option;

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
    public int rank() {
        return 10;
    }

    @Override
    public CorrectionNetwork create(NetworkContext context) {
        return new UNet(context, context.setup().dataShape(), false);
    }
}
