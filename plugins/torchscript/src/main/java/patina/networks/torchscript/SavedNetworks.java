package patina.networks.torchscript;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import patina.spi.CorrectionNetwork;
import patina.spi.CorrectionNetworkProvider;
import patina.spi.Extension;
import patina.spi.NetworkContext;
import patina.spi.Option;
import patina.spi.PrimalNetwork;
import patina.spi.PrimalNetworkProvider;

/** Offers a user's TorchScript file as G and as F. */
public abstract class SavedNetworks implements Extension {
    private static final Option<Optional<Path>> FILE =
            Option.path("file", "The saved module. Such a file is code; load only one that you trust");
    private static final Option<Boolean> TRAINABLE =
            Option.flag("trainable", false, "Let training change its parameters, which weights files then hold");

    SavedNetworks() {}

    @Override
    public String name() {
        return "torchscript";
    }

    @Override
    public String description() {
        return "A module that PyTorch saved";
    }

    /** Returns the options of both roles. */
    public List<Option<?>> options() {
        return List.of(FILE, TRAINABLE);
    }

    static SavedNetwork load(NetworkContext context, int[] frame) {
        return new SavedNetwork(
                context,
                FILE,
                context.inputChannels(),
                context.outputChannels(),
                frame,
                Optional.of(context.name()).filter(name -> context.get(TRAINABLE)));
    }

    /** The network in image space. */
    @Component(service = PrimalNetworkProvider.class)
    public static final class Primal extends SavedNetworks implements PrimalNetworkProvider {
        @Override
        public PrimalNetwork create(NetworkContext context) {
            return load(context, context.setup().grid().shape());
        }
    }

    /** The network in data space. */
    @Component(service = CorrectionNetworkProvider.class)
    public static final class Correction extends SavedNetworks implements CorrectionNetworkProvider {
        @Override
        public CorrectionNetwork create(NetworkContext context) {
            return load(context, context.setup().dataShape());
        }
    }
}
