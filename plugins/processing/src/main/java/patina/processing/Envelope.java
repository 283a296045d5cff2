package patina.processing;

import ai.djl.ndarray.NDManager;
import java.util.List;
import java.util.Set;
import org.osgi.service.component.annotations.Component;
import patina.engine.Scope;
import patina.engine.Script;
import patina.engine.Tensors;
import patina.spi.Circumstances;
import patina.spi.Context;
import patina.spi.Duty;
import patina.spi.FloatArray;
import patina.spi.PostprocessorProvider;
import patina.spi.Setting;
import patina.spi.Stage;

/** The magnitude of an image's analytic signal along its first axis. */
@Component(service = PostprocessorProvider.class)
public final class Envelope implements PostprocessorProvider {

    @Override
    public String name() {
        return "envelope";
    }

    @Override
    public String description() {
        return "The envelope along depth; --envelope turns it on";
    }

    @Override
    public Set<Duty> duties() {
        return Set.of(Duty.ENVELOPE);
    }

    /** An envelope needs both halves of each wave. */
    @Override
    public List<Setting> defaultsFor(Circumstances run) {
        return List.of(new Setting("negatives", "keep"));
    }

    @Override
    public Stage create(Context context) {
        Script script = Script.load(Envelope.class, "envelope.torchscript");
        NDManager manager = context.manager();
        return (input, frame, wavelength) -> {
            FloatArray image = input.values(frame, wavelength);
            return Scope.value(() -> Tensors.toArray(script.tensor("envelope", Tensors.of(manager, image))));
        };
    }
}
