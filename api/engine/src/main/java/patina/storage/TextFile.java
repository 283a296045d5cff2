package patina.storage;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import patina.spi.InputException;

/** Reads text as people save it. */
public final class TextFile {
    private static final int MAX_BYTES = 64 << 20;

    private TextFile() {}

    /** Returns a file's text, with line feeds as line ends. It may hold at most 64 MiB. */
    public static String read(Path file) throws IOException {
        if (Files.size(file) > MAX_BYTES) {
            throw new InputException(
                    "%s is beyond the limit of %d MiB for text. Save it as NPY or HDF5.", file, MAX_BYTES >> 20);
        }
        return decode(Files.readAllBytes(file));
    }

    /**
     * Decodes UTF-8 or UTF-16, with or without a byte-order mark. Other bytes are read as Windows-1252: they can only be
     * in titles and units, where the one sign that matters, micro, is the same in the Western code pages.
     */
    public static String decode(byte[] bytes) {
        String text = new String(bytes, unicode(bytes));
        return tidied(
                unicode(bytes).equals(StandardCharsets.UTF_8) && text.indexOf('\uFFFD') >= 0
                        ? new String(bytes, Charset.forName("windows-1252"))
                        : text);
    }

    /** Decodes UTF-8 or UTF-16, and refuses other bytes. It is for text with names in it, which a guessed code page would garble. */
    public static String decodeUnicode(byte[] bytes) throws IOException {
        try {
            return tidied(
                    unicode(bytes).newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
        } catch (CharacterCodingException e) {
            throw new IOException("it is not Unicode text; save it as UTF-8", e);
        }
    }

    private static Charset unicode(byte[] bytes) {
        if (bytes.length >= 2 && ((bytes[0] == -1 && bytes[1] == -2) || (bytes[0] != 0 && bytes[1] == 0))) {
            return StandardCharsets.UTF_16LE;
        } else if (bytes.length >= 2 && ((bytes[0] == -2 && bytes[1] == -1) || (bytes[0] == 0 && bytes[1] != 0))) {
            return StandardCharsets.UTF_16BE;
        }
        return StandardCharsets.UTF_8;
    }

    private static String tidied(String text) {
        return text.replace("\uFEFF", "")
                .replace("\u001A", "")
                .replace("\r\n", "\n")
                .replace('\r', '\n')
                .replace('\u00A0', ' ')
                .replace('\u2212', '-');
    }
}
