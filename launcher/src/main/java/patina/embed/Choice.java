package patina.embed;

import java.nio.file.Path;
import java.util.List;
import patina.host.Role;
import patina.host.Selection;
import patina.spi.Setting;

/** The components for a reconstruction. It is immutable; what it does not name, Patina chooses. */
public final class Choice {
    private final Selection selection;

    private Choice(Selection selection) {
        this.selection = selection;
    }

    /** Leaves every choice to Patina. The solver is chosen on the first frame. */
    public static Choice auto() {
        return new Choice(Selection.NONE);
    }

    /** Returns this choice with a solver. */
    public Choice solver(String name) {
        return new Choice(selection.with(Role.SOLVER, name));
    }

    /** Returns this choice with a forward model. */
    public Choice forward(String name) {
        return new Choice(selection.with(Role.FORWARD, name));
    }

    /** Returns this choice with an inverse. */
    public Choice inverse(String name) {
        return new Choice(selection.with(Role.INVERSE, name));
    }

    /** Returns this choice with a weights file, which also names the networks. */
    public Choice weights(Path file) {
        return new Choice(selection.withWeights(file));
    }

    /** Returns this choice with an option, as {@code --set} takes it. */
    public Choice set(String key, String value) {
        return new Choice(selection.withSettings(List.of(new Setting(key, value))));
    }

    Selection selection() {
        return selection;
    }
}
