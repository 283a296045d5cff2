package patina.packaging;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/**
 * Lets one of Java's libraries for Linux find libjvm.so by itself. The launcher loads that first, so they name no way to it, and a wheel's tools would take
 * it for a library that the system must have.
 */
final class SearchPath {
    private static final String WANTED = "$ORIGIN:$ORIGIN/server\0";

    /** GCC puts this weak symbol into every library, and nothing here defines it. Its name makes room for the path, so no part of the file moves. */
    private static final String SPARE = "_ITM_deregisterTMCloneTable\0";

    // From the ELF specification, for 64 bits.
    private static final int SEGMENTS_AT = 0x20;
    private static final int SEGMENT_COUNT_AT = 0x38;
    private static final int SEGMENT_BYTES = 56;
    private static final int PT_DYNAMIC = 2;
    private static final long DT_STRTAB = 5;
    private static final long DT_RPATH = 15;

    private SearchPath() {}

    /** Leaves a library as it is if it needs no libjvm.so, or is not laid out as expected. */
    static void extend(Path library) throws IOException {
        byte[] bytes = Files.readAllBytes(library);
        String text = new String(bytes, StandardCharsets.ISO_8859_1);
        int spare = text.indexOf(SPARE);
        if (spare < 0 || !text.contains("\0libjvm.so\0")) {
            return;
        }
        ByteBuffer elf = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        Map<Long, Integer> entries = dynamicEntries(elf);
        Integer strings = entries.get(DT_STRTAB);
        Integer path = entries.get(DT_RPATH);
        if (strings != null
                && path != null
                && text.startsWith("$ORIGIN\0", (int) (elf.getLong(strings) + elf.getLong(path)))) {
            elf.put(spare, WANTED.getBytes(StandardCharsets.US_ASCII)).putLong(path, spare - elf.getLong(strings));
            Files.write(library, bytes);
        }
    }

    /** Returns where the value of each entry of the dynamic section lies, by its tag. */
    private static Map<Long, Integer> dynamicEntries(ByteBuffer elf) {
        Map<Long, Integer> entries = new HashMap<>();
        for (int i = 0; i < elf.getShort(SEGMENT_COUNT_AT); i++) {
            int segment = (int) elf.getLong(SEGMENTS_AT) + i * SEGMENT_BYTES;
            if (elf.getInt(segment) == PT_DYNAMIC) {
                for (int at = (int) elf.getLong(segment + Long.BYTES); elf.getLong(at) != 0; at += 2 * Long.BYTES) {
                    entries.put(elf.getLong(at), at + Long.BYTES);
                }
            }
        }
        return entries;
    }
}
