package patina.engine;

import ai.djl.Device;
import ai.djl.engine.Engine;
import ai.djl.ndarray.NDManager;
import ai.djl.pytorch.jni.JniUtils;
import ai.djl.util.Utils;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import patina.spi.InputException;

/** Starts DJL's PyTorch engine once, offline. Get every root manager from here, so that no request is ever made. */
public final class Torch {
    private static final ThreadLocal<Integer> THREADS_APPLIED = ThreadLocal.withInitial(() -> 0);
    private static final ThreadLocal<Integer> SHARE = ThreadLocal.withInitial(() -> 0);
    private static final CompletableFuture<Engine> LOADED = new CompletableFuture<>();
    private static volatile int threads = Runtime.getRuntime().availableProcessors();

    private static @Nullable RuntimeException failure;

    static {
        // Unless these are set, loading DJL's Engine asks a cloud metadata address who we are and reports it.
        System.setProperty("ai.djl.offline", "true");
        System.setProperty("OPT_OUT_TRACKING", "true");
        System.setProperty("ai.djl.pytorch.graph_optimizer", "false");
        Logs.quieten();
    }

    private Torch() {}

    /** Starts loading the engine on another thread, which takes about as long as opening a scan does. Its first use reports any failure. */
    public static void preload() {
        EarlyLinks.make();
        Thread loader = new Thread(
                () -> {
                    try {
                        prepareThread();
                        Tensors.script().handle();
                    } catch (RuntimeException | LinkageError reportedLater) {
                        // The thread that needs the engine meets the same failure.
                    }
                },
                "patina-loader");
        // The JVM must not exit under a native call.
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            try {
                loader.join();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }));
        loader.start();
    }

    /** Runs something as soon as libtorch is in this process, if it ever is. */
    @SuppressWarnings("FutureReturnValueIgnored") // A failure of the action is none of the engine's.
    public static void whenLoaded(Runnable action) {
        LOADED.thenRun(action);
    }

    /** Returns a new root manager on the CPU. */
    public static NDManager newManager() {
        return newManager(Device.cpu());
    }

    /** Returns a new root manager on a device. */
    public static NDManager newManager(Device device) {
        prepareThread();
        return engine().newBaseManager(device);
    }

    /** Returns the device for {@code cpu}, {@code gpu} or {@code auto}, which is a GPU where there is one. */
    public static Device device(String name) {
        if (!List.of("cpu", "gpu", "auto").contains(name)) {
            throw new InputException("'%s' is no device; give cpu, gpu or auto.", name);
        }
        boolean gpu = !name.equals("cpu") && engine().getGpuCount() > 0;
        if (name.equals("gpu") && !gpu) {
            throw new InputException("No GPU was found; it needs DJL's CUDA libraries in lib/. Use --device cpu.");
        }
        return gpu ? Device.gpu() : Device.cpu();
    }

    /** Sets how many threads compute, for the whole process. */
    public static void setThreads(int count) {
        threads = checkThreads(count);
    }

    /** Returns a number of threads, or throws an {@link InputException} if it is out of range. */
    public static int checkThreads(int count) {
        if (count < 1 || count > 1024) {
            throw new InputException("The number of threads is %d; give one from 1 to 1024.", count);
        }
        return count;
    }

    /** Runs some work with its own number of threads, whatever the rest of the process has. */
    public static <T> T withThreads(int count, Supplier<T> work) {
        int outer = SHARE.get();
        SHARE.set(checkThreads(count));
        try {
            return work.get();
        } finally {
            SHARE.set(outer);
        }
    }

    /** Returns how many threads compute for the calling thread. */
    public static int threads() {
        return SHARE.get() > 0 ? SHARE.get() : threads;
    }

    /** Returns the folder into which DJL unpacks libtorch, unless the installation has it unpacked. */
    public static Path cache() {
        return Utils.getEngineCacheDir("pytorch");
    }

    /** Tells whether this CPU multiplies bfloat16 in hardware. Elsewhere that type is slower than float32. */
    public static boolean hasBfloat16() {
        return Cpu.BFLOAT16;
    }

    /** Applies libtorch's per-thread settings to the calling thread, unless they are in force already. */
    static void prepareThread() {
        int wanted = Parallel.isWorker() && SHARE.get() == 0 ? 1 : threads();
        if (THREADS_APPLIED.get() != wanted) {
            engine();
            // The query runs libtorch's lazy set-up of this thread, which would otherwise undo the setting.
            JniUtils.getNumThreads();
            JniUtils.setNumThreads(wanted);
            JniUtils.setGraphExecutorOptimize(false);
            if (THREADS_APPLIED.get() == 0) {
                JniUtils.setGradMode(false);
            }
            THREADS_APPLIED.set(wanted);
        }
    }

    /** DJL finds its engine through the context class loader, which inside a bundle cannot see it. */
    @SuppressWarnings("StaticAssignmentOfThrowable") // DJL tries once, and later calls would not learn why it failed.
    private static synchronized Engine engine() {
        if (failure != null) {
            throw failure;
        } else if (!LOADED.isDone()) {
            NativeLibrary.check(System::getenv);
            NativeLibrary.locate();
            Path cache = cache();
            NativeLibrary.sweep(cache);
            Thread thread = Thread.currentThread();
            ClassLoader before = thread.getContextClassLoader();
            thread.setContextClassLoader(Torch.class.getClassLoader());
            try {
                LOADED.complete(Engine.getEngine("PyTorch"));
            } catch (RuntimeException e) {
                failure = NativeLibrary.explain(e, cache, System::getenv);
                throw failure;
            } finally {
                thread.setContextClassLoader(before);
            }
        }
        return LOADED.join();
    }

    private static final class Cpu {
        static final boolean BFLOAT16 = listsFlag("avx512_bf16");

        private static boolean listsFlag(String flag) {
            try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
                return lines.anyMatch(line -> line.startsWith("flags") && line.contains(flag));
            } catch (IOException notLinux) {
                return false;
            }
        }
    }
}
