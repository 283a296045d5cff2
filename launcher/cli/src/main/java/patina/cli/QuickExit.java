package patina.cli;

import com.sun.jna.NativeLibrary;

/**
 * When a process ends, libtorch takes a tenth of a second to unregister its operators one by one, to no purpose. The C library runs
 * its exit handlers from the last to the first, so one that ends the process skips those before it. Java's shutdown hooks, and the
 * handlers of libraries that are loaded later, still run.
 */
final class QuickExit {
    private QuickExit() {}

    /** Skips the exit handlers registered so far, where the C library is glibc. */
    static void arrange() {
        try {
            NativeLibrary c = NativeLibrary.getProcess();
            // Unlike atexit, on_exit passes the status on.
            c.getFunction("on_exit").invokeInt(new Object[] {c.getFunction("_exit"), null});
            c.getFunction("__cxa_atexit").invokeInt(new Object[] {c.getFunction("fflush"), null, null});
        } catch (LinkageError onlySlower) {
            // The process then ends in the usual way.
        }
    }
}
