package patina.engine;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.TimeZone;

/**
 * The JVM links a native method at its first call, and the C library links nothing while it loads libtorch. So the native methods
 * that starting the bundles and opening a scan need are called once beforehand. One that is missing here only costs time.
 */
final class EarlyLinks {
    private EarlyLinks() {}

    @SuppressWarnings("ReturnValueIgnored")
    static void make() {
        Array.newInstance(float.class, 1, 1);
        StrictMath.IEEEremainder(StrictMath.atan2(1, 1), StrictMath.log(2));
        TimeZone.getDefault();
        try (FileInputStream in = new FileInputStream(new File(System.getProperty("java.home"), "release"));
                FileChannel channel = in.getChannel()) {
            in.available();
            channel.read(ByteBuffer.allocate(1));
            channel.read(ByteBuffer.allocate(1), 0);
            channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size());
        } catch (IOException onlySlower) {
            // They are then linked when they are needed.
        }
    }
}
