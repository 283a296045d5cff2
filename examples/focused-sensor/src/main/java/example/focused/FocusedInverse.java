package example.focused;

import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import patina.spi.Context;
import patina.spi.Inverse;
import patina.spi.InverseProvider;
import patina.spi.Setup;

/** Undoes {@link FocusedForward}: the transpose, scaled by the depth that one sample stands for. */
@Component(service = InverseProvider.class)
public final class FocusedInverse implements InverseProvider {
    @Override
    public String name() {
        return "focused";
    }

    @Override
    public String description() {
        return "Puts each focused detector's trace back into its column";
    }

    @Override
    public Optional<String> objection(Setup setup) {
        return new FocusedForward().objection(setup);
    }

    @Override
    public Inverse create(Context context) {
        return FocusedForward.depthToTime(context.setup(), 2 * context.setup().courant())
                .transposed();
    }
}
