package patina.engine;

import ai.djl.engine.EngineException;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.pytorch.engine.PtNDArray;
import ai.djl.pytorch.engine.PtNDManager;
import ai.djl.pytorch.engine.PtSymbolBlock;
import ai.djl.pytorch.jni.IValue;
import ai.djl.pytorch.jni.JniUtils;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import patina.spi.InputException;

/**
 * Functions written in TorchScript, which reach all of libtorch and record gradients. A script is a resource of plain
 * {@code def}s with typed arguments; one calls another as {@code self.name(...)}. No Python is involved.
 *
 * <p>Arguments may be tensors, {@link NDList}s, ints, int arrays, doubles and booleans. Results are attached to the
 * manager of the first tensor.
 */
public final class Script {
    private static final Map<String, Script> LOADED = new ConcurrentHashMap<>();

    /** The pickles of a module without state, and of an empty list of constants. */
    private static final String MODULE = "\u0080\u0002c__torch__\nOps\n)\u0081}(X\b\0\0\0training\u0088ub.";

    private static final String CONSTANTS = "\u0080\u0002).";

    private final LongSupplier loading;
    private long module;

    private Script(LongSupplier loading) {
        this.loading = loading;
    }

    private static long compiled(String source) {
        PtNDManager forever = (PtNDManager) Torch.newManager();
        try {
            return JniUtils.loadModule(forever, new ByteArrayInputStream(archive(source)), false, false)
                    .getHandle();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * Loads a module that PyTorch saved, in evaluation mode, for as long as a manager lives. <b>Such a file is code</b>, which
     * runs with this process's rights. Its parameters are added to a list, under their names.
     */
    public static Script loadFile(Path file, NDManager manager, NDList parameters) {
        Torch.prepareThread();
        try (InputStream in = Files.newInputStream(file)) {
            PtSymbolBlock block = JniUtils.loadModule((PtNDManager) manager, in, true, false);
            JniUtils.enableInferenceMode(block);
            parameters.addAll(JniUtils.moduleGetParams(block, (PtNDManager) manager));
            return new Script(block::getHandle);
        } catch (IOException | EngineException e) {
            throw new InputException(
                            "Cannot load %s as TorchScript: %s. Save the module with torch.jit.script(module).save(path), not with torch.save.",
                            file,
                            String.valueOf(e.getMessage())
                                    .strip()
                                    .lines()
                                    .findFirst()
                                    .orElse(""))
                    .causedBy(e);
        }
    }

    /** Returns the script in a resource beside a class. It is compiled at its first call, and once in a process. */
    public static Script load(Class<?> owner, String resource) {
        try (InputStream in = Objects.requireNonNull(owner.getResourceAsStream(resource), resource)) {
            return LOADED.computeIfAbsent(
                    new String(in.readAllBytes(), StandardCharsets.UTF_8),
                    source -> new Script(() -> compiled(source)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Calls a function that returns a tensor. */
    public NDArray tensor(String function, Object... arguments) {
        try (IValue result = invoke(function, arguments)) {
            return result.toTensor(managerOf(arguments));
        }
    }

    /** Calls a function that returns a bool. */
    boolean test(String function, Object... arguments) {
        try (IValue result = invoke(function, arguments)) {
            return result.toBoolean();
        }
    }

    /** Calls a function for its effect on its arguments. */
    public void run(String function, Object... arguments) {
        invoke(function, arguments).close();
    }

    /** Compiles it, if that is still to be done. */
    synchronized long handle() {
        if (module == 0) {
            module = loading.getAsLong();
        }
        return module;
    }

    private IValue invoke(String function, Object... arguments) {
        Torch.prepareThread();
        List<IValue> values = Arrays.stream(arguments).map(Script::convert).toList();
        try {
            long[] handles = values.stream().mapToLong(IValue::getHandle).toArray();
            long result = (long) Native.RUN.invokeExact(handle(), function, handles, true, false);
            return (IValue) Native.WRAP.invokeExact(result);
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        } finally {
            values.forEach(IValue::close);
        }
    }

    private static PtNDManager managerOf(Object... arguments) {
        NDArray first = arguments[0] instanceof NDList list ? list.head() : (NDArray) arguments[0];
        return (PtNDManager) first.getManager();
    }

    private static IValue convert(Object argument) {
        if (argument instanceof PtNDArray array) {
            return IValue.from(array);
        } else if (argument instanceof NDList list) {
            return IValue.listFrom(list.stream().map(PtNDArray.class::cast).toArray(PtNDArray[]::new));
        } else if (argument instanceof Integer number) {
            return IValue.from(number.longValue());
        } else if (argument instanceof int[] numbers) {
            return IValue.listFrom(Arrays.stream(numbers).asLongStream().toArray());
        } else if (argument instanceof Double number) {
            return IValue.from(number.doubleValue());
        } else if (argument instanceof Boolean flag) {
            return IValue.from(flag.booleanValue());
        }
        throw new IllegalArgumentException(
                "A script cannot take a " + argument.getClass().getName());
    }

    private static byte[] archive(String source) throws IOException {
        String methods = source.replaceAll("(?m)^def (\\w+)\\(", "def $1(self: __torch__.Ops, ")
                .indent(4);
        String code =
                "class Ops(Module):\n    __parameters__ = []\n    __buffers__ = []\n    training: bool\n" + methods;
        Map<String, String> files =
                Map.of("code/__torch__.py", code, "data.pkl", MODULE, "constants.pkl", CONSTANTS, "version", "10\n");
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, String> file : files.entrySet()) {
                zip.putNextEntry(new ZipEntry("ops/" + file.getKey()));
                zip.write(file.getValue().getBytes(StandardCharsets.ISO_8859_1));
            }
        }
        return bytes.toByteArray();
    }

    /** DJL's public calls either switch gradients off or take tensors only, so this reaches the call beneath them. */
    private static final class Native {
        static final MethodHandle RUN;
        static final MethodHandle WRAP;

        static {
            try {
                Class<?> library = Class.forName("ai.djl.pytorch.jni.PyTorchLibrary");
                MethodHandles.Lookup lookup = MethodHandles.privateLookupIn(library, MethodHandles.lookup());
                MethodType type = MethodType.methodType(
                        long.class, long.class, String.class, long[].class, boolean.class, boolean.class);
                RUN = lookup.findVirtual(library, "moduleRunMethod", type)
                        .bindTo(lookup.findStaticVarHandle(library, "LIB", library)
                                .get());
                WRAP = lookup.findConstructor(IValue.class, MethodType.methodType(void.class, long.class));
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException("This version of DJL's PyTorch engine is not supported", e);
            }
        }
    }
}
