package patina.embed;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Function;
import java.util.function.Supplier;
import patina.engine.Logs;
import patina.engine.Tensors;
import patina.host.Container;
import patina.host.Installation;
import patina.host.Plugins;
import patina.host.Role;
import patina.host.Run;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.pipeline.PlanJson;
import patina.scan.Formats;
import patina.scan.InputFile;
import patina.scan.OutputFile;
import patina.scan.SetupResolver;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Monitor;
import patina.spi.Option;
import patina.spi.Provider;
import patina.spi.Setup;
import patina.storage.TextFile;

/**
 * A running framework with its bundles. Put the jars of a distribution's {@code lib} folder on the class path.
 *
 * <p>It is safe for any number of threads, and may be opened and closed many times in one JVM. A change of bundles, and
 * closing, wait for the reconstructions in progress. Wrong input is an {@link InputException}.
 */
public final class Patina implements Closeable {
    private final Container container;
    private final ReentrantReadWriteLock lock = new ReentrantReadWriteLock();
    /** How to have each reconstructor and model drop what it built. */
    private final Set<Runnable> open = ConcurrentHashMap.newKeySet();

    /**
     * An installed component.
     *
     * @param role such as {@code solver} or {@code forward}
     * @param name the name that chooses it
     * @param bundle its bundle's symbolic name
     */
    public record Installed(String role, String name, String bundle) {}

    /**
     * What an installed component says of itself.
     *
     * @param component the component
     * @param version its bundle's version
     * @param description one line of help
     * @param options what {@link Choice#set} can change in it
     */
    public record Details(Installed component, String version, String description, List<Option<?>> options) {}

    private Patina(Container container) {
        this.container = container;
    }

    /** Starts Patina with the bundles of an unpacked distribution. */
    public static Patina open(Path distribution) throws IOException {
        return open(distribution, new Installation(distribution).plugins());
    }

    /** Starts Patina from an unpacked distribution, with the bundles of another folder in place of its own. */
    public static Patina open(Path distribution, Path pluginFolder) throws IOException {
        return open(distribution, Installation.jars(pluginFolder));
    }

    /** The same with some bundles from anywhere. */
    public static Patina open(Path distribution, List<Path> jars) throws IOException {
        Logs.quieten();
        Installation installation = new Installation(distribution);
        Container container = new Container(installation);
        container.load(jars);
        return new Patina(container);
    }

    /** Returns what is installed now. */
    public List<Installed> components() {
        return details().stream().map(Details::component).toList();
    }

    /** Returns what is installed now, with each component's options. */
    public List<Details> details() {
        return using(plugins -> plugins.entries().stream()
                .map(entry -> new Details(
                        new Installed(entry.role().key(), entry.extension().name(), entry.bundle()),
                        entry.version(),
                        entry.extension().description(),
                        entry.extension() instanceof Provider<?, ?> provider ? provider.options() : List.of()))
                .toList());
    }

    /** Opens a scanner's file, which says all that is needed. */
    public ScanFile scan(Path file) {
        return scan(file.toString(), ScanOptions.none(), Monitor.NONE);
    }

    /**
     * Opens a file of recorded data.
     *
     * @param reference its path, which {@code :NAME} may follow to pick an array
     * @param options what takes precedence over the file's own word, and what the file does not say
     * @param monitor is told of all that is later found or done with this scan
     */
    public ScanFile scan(String reference, ScanOptions options, Monitor monitor) {
        return scan(reference, Optional.empty(), options, monitor);
    }

    /** Opens a file of recorded data under a plan. The options, and a reconstructor's choice, take precedence over it. */
    public ScanFile scan(String reference, Plan plan, ScanOptions options, Monitor monitor) {
        return scan(reference, Optional.of(plan), options, monitor);
    }

    /** Does the same under a plan, if there is one. */
    public ScanFile scan(String reference, Optional<Plan> plan, ScanOptions options, Monitor monitor) {
        return using(plugins -> new ScanFile(this, plugins, reference, plan, options, monitor));
    }

    /** Opens an array as a file of it would be opened. Do not change it while the scan is in use. */
    public ScanFile scan(FloatArray data, Optional<Plan> plan, ScanOptions options, Monitor monitor) {
        return using(plugins -> new ScanFile(this, plugins, data, plan, options, monitor));
    }

    /** Reads a plan from its own file, or from an output that records one. */
    public Plan plan(String file) throws IOException {
        Path path = Path.of(file);
        if (!Files.isRegularFile(path)) {
            throw new InputException("There is no plan at %s. Check the path.", file);
        }
        try (InputStream in = Files.newInputStream(path)) {
            if (Formats.endsIn(path, List.of("json"))
                    || TextFile.decode(in.readNBytes(64)).strip().startsWith("{")) {
                return new Plan(PlanJson.read(TextFile.read(path), file));
            }
        }
        try (InputFile output = using(plugins -> new InputFile(file, plugins))) {
            return new Plan(PlanJson.read(output.recordText().orElse("{}"), file));
        }
    }

    /**
     * Opens a file of reconstructed images, for unmixing.
     *
     * @param reference its path, which {@code :NAME} may follow to pick an array
     * @param nanometres the images' wavelengths in nm, or an empty list for those that the file records
     * @param pixel the side of a pixel in metres, where the file does not record it
     * @param monitor is told of warnings and progress
     */
    public ImageFile images(String reference, List<Double> nanometres, Optional<Double> pixel, Monitor monitor) {
        return using(plugins -> new ImageFile(this, plugins, reference, nanometres, pixel, monitor));
    }

    /** Prepares to split images at some wavelengths in nm into absorbers. */
    public Unmixer unmixer(Absorbers absorbers, List<Double> nanometres) {
        return using(plugins -> new Unmixer(plugins, absorbers, nanometres));
    }

    /** Throws an {@link InputException} if a file cannot be written, or is one of some inputs under any name. */
    public void checkOutput(Path file, List<String> inputs) throws IOException {
        OutputFile.check(file, inputs);
    }

    /** Says what a file holds, and what {@link #scan} would still need. */
    public FileSummary inspect(String reference, ScanOptions options) {
        return using(plugins -> FileSummary.of(plugins, reference, options));
    }

    /** Returns the viewer, if its bundle is installed. */
    public Optional<Viewer> viewer() {
        return using(plugins -> plugins.find(Viewer.class));
    }

    /** Returns the framework as one of Patina's internal types. It is for Patina's own tools, and no release promises what it gives. */
    public <T> Optional<T> adapt(Class<T> type) {
        return Optional.of(container).filter(type::isInstance).map(type::cast);
    }

    /** Returns a sentence for each bundle that does not run, naming the package or version that it lacks. */
    public List<String> problems() {
        return container.problems();
    }

    /** Starts further bundles where they lie, as {@link #open} does. One that fails is named in {@link #problems}. */
    public void load(List<Path> jars) {
        changing(() -> {
            container.load(jars);
            return this;
        });
    }

    /** Installs a copy of a bundle, in place of any of the same symbolic name, and returns that name. */
    public String install(Path jar) {
        return changing(() -> container.install(jar));
    }

    /** Removes a bundle by its symbolic name. */
    public void uninstall(String bundle) {
        changing(() -> {
            container.uninstall(bundle);
            return bundle;
        });
    }

    /** Prepares to reconstruct frames of one setup. Keep it for many frames, since it holds precomputed tables. */
    public Reconstructor reconstructor(Setup setup, Choice choice) {

        return using(plugins -> {
            choice.selection().name(Role.SOLVER).ifPresent(name -> plugins.named(Role.SOLVER, name));
            return new Reconstructor(this, setup, choice);
        });
    }

    /** Prepares a setup's forward model, its adjoint and its inverse: the chosen ones, or else the best. */
    public Model model(Setup setup, Choice choice) {
        return new Model(this, patina.pipeline.Plan.ofModel(setup), choice);
    }

    /** Prepares the model of some options, which take precedence over any setup that is known, such as a data set's. */
    public Model model(Optional<Setup> known, ScanOptions options, Choice choice, Monitor monitor) {
        return model(using(plugins -> SetupResolver.forModel(known, options, plugins, monitor::note)), choice);
    }

    /** Prepares the model of a plan, at the options' position or else its first. The options and the choice take precedence over it. */
    public Model model(Plan plan, ScanOptions options, Choice choice, Monitor monitor) {
        int position = options.get(Field.POSITION).orElse(0);
        if (position >= plan.positions().size()) {
            throw new InputException(
                    "There is no position %d; the plan has %d.",
                    position, plan.positions().size());
        }
        patina.pipeline.Plan own = plan.positions().get(position);
        ScanOptions rest = options.without(Field.POSITION);
        Setup setup = using(plugins -> SetupResolver.forModel(Optional.of(own.setup()), rest, plugins, monitor::note));
        return new Model(this, own.withSetup(setup), choice);
    }

    /** Returns the endings of the files that the installed readers take, without the first dot. */
    public List<String> readableEndings() {
        return using(plugins -> plugins.all(Role.READER).stream()
                .flatMap(reader -> reader.extensions().stream())
                .distinct()
                .toList());
    }

    /** Returns what the scanner records of one image, both row-major, by the chosen forward model or else the best for the setup. */
    public float[] simulate(Setup setup, Choice choice, float[] image) {
        return using(plugins -> {
            try (Run run = Run.simulation(plugins, setup, choice.selection(), warning -> {})) {
                return run.simulate(FloatArray.of(
                                image, Tensors.batch(1, setup.grid().shape())))
                        .values();
            }
        });
    }

    /** Stops the framework and frees all native memory of its reconstructors. Closing again does nothing. */
    @Override
    public void close() {
        changing(() -> {
            try {
                container.close();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            return container;
        });
    }

    <T> T using(Function<Plugins, T> work) {
        lock.readLock().lock();
        try {
            return work.apply(new Plugins(container));
        } finally {
            lock.readLock().unlock();
        }
    }

    void remember(Runnable release) {
        open.add(release);
    }

    void forget(Runnable release) {
        open.remove(release);
    }

    /** Reconstructors drop what they built from the old bundles, and build anew on their next call. */
    private <T> T changing(Supplier<T> change) {
        if (lock.getReadHoldCount() > 0) {
            throw new IllegalStateException(
                    "A progress listener cannot change bundles or close Patina; use another thread.");
        }
        lock.writeLock().lock();
        try {
            open.forEach(Runnable::run);
            return change.get();
        } finally {
            lock.writeLock().unlock();
        }
    }

    /** Tells whether a folder is one scan, as an iThera scanner writes it. */
    public boolean isScan(Path folder) throws IOException {
        return Formats.readerOfFolder(folder, using(plugins -> plugins)).isPresent();
    }
}
