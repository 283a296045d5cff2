package patina.embed;

import ai.djl.Device;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import patina.engine.Torch;
import patina.host.Role;
import patina.host.Selection;
import patina.spi.Setting;

/** The components for a reconstruction. It is immutable; what it does not name, Patina chooses. */
public final class Choice {
    private final Selection selection;

    private final OptionalInt threads;

    private Choice(Selection selection, OptionalInt threads) {
        this.selection = selection;
        this.threads = threads;
    }

    /** Leaves every choice to Patina. The solver is chosen on the first frame. */
    public static Choice auto() {
        return new Choice(Selection.NONE, OptionalInt.empty());
    }

    /** Returns this choice with a solver. */
    public Choice solver(String name) {
        return with(selection.with(Role.SOLVER, name));
    }

    /** Returns this choice with a forward model. */
    public Choice forward(String name) {
        return with(selection.with(Role.FORWARD, name));
    }

    /** Returns this choice with an inverse. */
    public Choice inverse(String name) {
        return with(selection.with(Role.INVERSE, name));
    }

    /** Returns this choice with a network in data space. */
    public Choice correctionNetwork(String name) {
        return with(selection.with(Role.CORRECTION, name));
    }

    /** Returns this choice with a network in image space. */
    public Choice primalNetwork(String name) {
        return with(selection.with(Role.PRIMAL, name));
    }

    /** Returns this choice with a prior, for the solver {@code fit}. */
    public Choice prior(String name) {
        return with(selection.with(Role.PRIOR, name));
    }

    /** Returns this choice with stages for a scan's traces, which follow those that its options ask for. */
    public Choice preprocess(List<String> names) {
        return with(Role.PREPROCESSOR, names);
    }

    /** Returns this choice with calibrators for a scan, or the one word {@code auto} or {@code none}. */
    public Choice calibrate(List<String> names) {
        return with(Role.CALIBRATOR, names);
    }

    /** Returns this choice with stages for a scan's images. */
    public Choice postprocess(List<String> names) {
        return with(Role.POSTPROCESSOR, names);
    }

    private Choice with(Role<?> role, List<String> names) {
        return with(selection.with(role, String.join(",", names)));
    }

    /** Returns this choice with a device: {@code cpu}, which is the default, {@code gpu} or {@code auto}. */
    public Choice device(String name) {
        return with(selection.withDevice(Torch.device(name)));
    }

    /** Returns this choice with a weights file, which also names the networks. */
    public Choice weights(Path file) {
        return with(selection.withWeights(file));
    }

    /** Returns this choice with an option, as {@code --set} takes it. */
    public Choice set(String key, String value) {
        return with(selection.withSettings(List.of(new Setting(key, value))));
    }

    /** Returns this choice with its own number of threads. Give reconstructors that run side by side a share of the cores each. */
    public Choice threads(int count) {
        return new Choice(selection, OptionalInt.of(Torch.checkThreads(count)));
    }

    /** Returns the components that it names, each under its role, such as {@code solver=tv}. */
    public List<Setting> components() {
        return selection.names();
    }

    /** Returns the options that it sets. */
    public List<Setting> settings() {
        return selection.settings();
    }

    /** Returns its weights file. */
    public Optional<Path> weightsFile() {
        return selection.weights();
    }

    /** Returns the device on which its tensors live. */
    public Device tensorDevice() {
        return selection.device();
    }

    Selection selection() {
        return selection;
    }

    Choice with(Selection other) {
        return new Choice(other, threads);
    }

    /** Runs some work with this choice's threads. */
    <T> T run(Supplier<T> work) {
        return Torch.withThreads(threads.orElse(Torch.threads()), work);
    }
}
