package patina.networks.unet;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import patina.spi.NetworkContext;
import patina.spi.Option;
import patina.spi.PrimalNetwork;
import patina.spi.PrimalNetworkProvider;

/** Offers the U-Net as G. */
@Component(service = PrimalNetworkProvider.class)
public final class PrimalUNet implements PrimalNetworkProvider {
    @Override
    public String name() {
        return "unet";
    }

    @Override
    public String description() {
        return "U-Net in image space";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(UNet.WIDTH, UNet.SCALES, UNet.LEAK, UNet.PRECISION, UNet.SPECTRAL_NORM);
    }

    @Override
    public int rank() {
        return 10;
    }

    @Override
    public PrimalNetwork create(NetworkContext context) {
        return new UNet(context, context.setup().grid().shape(), context.get(UNet.SPECTRAL_NORM));
    }
}
