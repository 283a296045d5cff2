package patina.host;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import org.apache.felix.framework.Felix;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkEvent;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.wiring.FrameworkWiring;
import patina.engine.Stop;
import patina.spi.InputException;

/** An embedded Felix with a private, temporary cache, so that processes share nothing. */
public final class Container implements Closeable {
    private static final Pattern PACKAGE =
            Pattern.compile("\\(osgi\\.wiring\\.package=([\\w.]+)\\)(?:\\(version>=([\\d.]+)\\))?");

    private final Felix felix;
    private final Path cache;
    private final Thread cleaner;
    private final Map<String, String> problems = Collections.synchronizedMap(new TreeMap<>());

    /** The jar that each bundle came from, to go back to if an update fails. */
    private final Map<String, Path> sources = new HashMap<>();

    /** Starts the framework with Declarative Services and no plug-in. */
    public Container(Installation installation) throws IOException {
        List<Path> system = Installation.jars(installation.system());
        cache = Files.createTempDirectory("patina-");
        cleaner = new Thread(() -> {
            Stop.awaitWork();
            Installation.delete(cache);
        });
        Runtime.getRuntime().addShutdownHook(cleaner);
        felix = new Felix(Map.of(
                Constants.FRAMEWORK_STORAGE,
                cache.toString(),
                Constants.FRAMEWORK_SYSTEMPACKAGES_EXTRA,
                HostPackages.exports(),
                Constants.FRAMEWORK_BOOTDELEGATION,
                "sun.*,jdk.*",
                "felix.log.level",
                "0",
                "ds.loglevel",
                "0",
                "felix.resolver.parallelism",
                "1",
                "felix.service.urlhandlers",
                "false"));
        try {
            felix.start();
        } catch (BundleException e) {
            Runtime.getRuntime().removeShutdownHook(cleaner);
            Installation.delete(cache);
            throw new IOException("The OSGi framework did not start: " + e.getMessage(), e);
        }
        load(system);
    }

    /** Installs and starts jars in place. One that fails is noted in {@link #problems}, and the rest go on. */
    public void load(List<Path> jars) {
        for (Path jar : jars) {
            try {
                sources.putIfAbsent(requireBundle(jar), jar);
                // Felix decodes percent signs in a reference, and nothing else.
                context()
                        .installBundle("reference:file:"
                                + jar.toAbsolutePath().toString().replace("%", "%25"));
            } catch (BundleException | IOException e) {
                problems.put(jar.getFileName().toString(), explain(e));
            }
        }
        startAll();
    }

    /** Installs a copy of a jar, in place of any bundle of the same name, which stays if the new one cannot start. */
    public String install(Path jar) {
        try {
            String name = requireBundle(jar);
            Optional<Path> before = Optional.ofNullable(sources.get(name));
            Path copy = Files.copy(jar, cache.resolve(UUID.randomUUID() + ".jar"));
            Optional<String> problem = replace(name, copy);
            if (problem.isPresent()) {
                if (before.isPresent()) {
                    replace(name, before.get());
                }
                throw new InputException(
                        "The bundle %s cannot start: %s.%s",
                        name, problem.get(), before.isPresent() ? " The one before it stays." : "");
            }
            return name;
        } catch (BundleException | IOException e) {
            throw new InputException("Cannot install %s: %s.", jar, explain(e)).causedBy(e);
        }
    }

    /** Returns why the bundle does not run, if it does not. */
    private Optional<String> replace(String name, Path jar) throws BundleException, IOException {
        Optional<Bundle> old = find(name);
        try (InputStream in = Files.newInputStream(jar)) {
            if (old.isEmpty()) {
                context().installBundle(name, in);
            } else {
                old.get().stop();
                try {
                    old.get().update(in);
                } catch (BundleException e) {
                    startAll();
                    throw e;
                }
            }
        }
        sources.put(name, jar);
        refresh();
        return Optional.ofNullable(problems.get(name));
    }

    /** Removes a bundle by its symbolic name. */
    public void uninstall(String name) {
        try {
            find(name)
                    .orElseThrow(() -> new InputException("No bundle is named '%s'.", name))
                    .uninstall();
        } catch (BundleException e) {
            throw new IllegalStateException(e.getMessage(), e);
        }
        problems.remove(name);
        sources.remove(name);
        refresh();
    }

    /** Returns a sentence for each bundle that does not run. */
    public List<String> problems() {
        synchronized (problems) {
            return problems.entrySet().stream()
                    .map(each -> each.getKey() + " is not loaded: " + each.getValue() + ".")
                    .toList();
        }
    }

    /** Returns the services of one type, each with the bundle that registered it. */
    <S> Map<S, Bundle> services(Class<S> type) {
        Map<S, Bundle> services = new LinkedHashMap<>();
        try {
            for (ServiceReference<S> reference : context().getServiceReferences(type, null)) {
                S service = context().getService(reference);
                if (service == null) {
                    problems.put(
                            reference.getBundle().getSymbolicName(),
                            "its component " + reference.getProperty("component.name") + " failed to start");
                } else {
                    services.put(service, reference.getBundle());
                }
            }
        } catch (InvalidSyntaxException e) {
            throw new IllegalStateException(e);
        }
        return services;
    }

    @Override
    public void close() throws IOException {
        try {
            felix.stop();
            felix.waitForStop(10_000);
            Runtime.getRuntime().removeShutdownHook(cleaner);
        } catch (IllegalStateException alreadyExiting) {
            // A program may close Patina from a shutdown hook of its own, when hooks can no longer be removed.
        } catch (BundleException e) {
            throw new IOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            Installation.delete(cache);
        }
    }

    private BundleContext context() {
        return Optional.ofNullable(felix.getBundleContext())
                .orElseThrow(() -> new IllegalStateException("Patina is closed."));
    }

    Optional<Bundle> find(String name) {
        return Stream.of(context().getBundles())
                .filter(bundle -> name.equals(bundle.getSymbolicName()))
                .findFirst();
    }

    private void refresh() {
        CompletableFuture<FrameworkEvent> done = new CompletableFuture<>();
        felix.adapt(FrameworkWiring.class).refreshBundles(null, done::complete);
        done.join();
        startAll();
    }

    private void startAll() {
        // This is quicker for all at once. One that is left unresolved gives its reason when it is started.
        felix.adapt(FrameworkWiring.class).resolveBundles(null);
        for (Bundle bundle : context().getBundles()) {
            try {
                bundle.start();
                problems.remove(bundle.getSymbolicName());
            } catch (BundleException e) {
                problems.put(bundle.getSymbolicName(), explain(e));
            }
        }
    }

    static String requireBundle(Path jar) throws IOException {
        try (JarFile file = new JarFile(jar.toFile())) {
            return Optional.ofNullable(file.getManifest())
                    .map(manifest -> manifest.getMainAttributes().getValue(Constants.BUNDLE_SYMBOLICNAME))
                    .map(name -> name.replaceFirst(";.*", ""))
                    .orElseThrow(() -> new IOException("it is no OSGi bundle; build it with bnd"));
        } catch (ZipException e) {
            throw new IOException("it is not a jar, or is damaged", e);
        }
    }

    private static String explain(Exception failure) {
        String message = String.valueOf(failure.getMessage());
        return PACKAGE.matcher(message)
                .results()
                .reduce((first, last) -> last)
                .map(missing -> "it needs the package " + missing.group(1)
                        + (missing.group(2) == null ? "" : " in version " + missing.group(2))
                        + ", which nothing here provides; add that bundle, or rebuild it against this Patina")
                .orElse(message);
    }
}
