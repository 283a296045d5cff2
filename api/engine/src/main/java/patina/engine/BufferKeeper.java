package patina.engine;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDScope;
import ai.djl.pytorch.engine.PtNDArray;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.util.IdentityHashMap;

/**
 * Mends a use after free in DJL. {@code x.mul(2)} wraps the 2 in a tensor over a Java buffer and closes it at once,
 * while the graph keeps a pointer into that buffer for the backward pass. A garbage collection in between leaves the
 * gradient wrong or NaN. So while a tape is open, scopes hand it the buffer of every array that they see.
 */
final class BufferKeeper extends IdentityHashMap<NDArray, NDArray> {
    private static final long serialVersionUID = 1;
    private static final VarHandle RESOURCES = field(NDScope.class, "resources", IdentityHashMap.class);
    private static final VarHandle BUFFER = field(PtNDArray.class, "dataRef", ByteBuffer.class);

    private BufferKeeper() {}

    /** Opens a scope that keeps buffers. */
    static NDScope newScope() {
        NDScope scope = new NDScope();
        RESOURCES.set(scope, new BufferKeeper());
        return scope;
    }

    @Override
    public NDArray put(NDArray key, NDArray value) {
        if (key instanceof PtNDArray array && BUFFER.get(array) instanceof ByteBuffer buffer) {
            Tape.keep(buffer);
        }
        return super.put(key, value);
    }

    private static VarHandle field(Class<?> owner, String name, Class<?> type) {
        try {
            return MethodHandles.privateLookupIn(owner, MethodHandles.lookup()).findVarHandle(owner, name, type);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("This version of DJL is not supported", e);
        }
    }
}
