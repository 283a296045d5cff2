package patina.viewer;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Keeps other users of this machine, and other pages in the browser, away from the scan. */
final class Guard {
    private static final int MOST_BYTES = 256 << 10;

    /** The routes whose names begin so carry a user's file. */
    private static final String UPLOAD = "load-";

    private static final int MOST_UPLOADED_BYTES = 32 << 20;

    /** A request that gets no answer but a status and a reason. */
    static final class Refusal extends RuntimeException {
        private static final long serialVersionUID = 1;

        final int status;

        /** The form's fields that are to blame. */
        final transient List<String> fields;

        Refusal(int status, String reason) {
            this(status, reason, List.of());
        }

        Refusal(int status, String reason, List<String> fields) {
            super(reason);
            this.status = status;
            this.fields = fields;
        }
    }

    /** The random folder in which the page lies, so that its relative addresses carry the token. */
    final String prefix;

    private final List<String> hosts;

    Guard(int port) {
        byte[] token = new byte[24];
        new SecureRandom().nextBytes(token);
        prefix = "/" + HexFormat.of().formatHex(token) + "/";
        hosts = Stream.of("127.0.0.1", "localhost")
                .map(name -> port == 80 ? name : name + ":" + port)
                .toList();
    }

    /** Returns the path after the token. Another name for this machine is how a foreign page would reach it. */
    String admit(HttpExchange exchange) {
        Headers headers = exchange.getRequestHeaders();
        List<String> host = headers.getOrDefault("Host", List.of());
        if (host.size() != 1 || !hosts.contains(host.get(0))) {
            throw new Refusal(403, "This host name is not served.");
        } else if (!headers.getOrDefault("Origin", List.of()).stream().allMatch(("http://" + host.get(0))::equals)) {
            throw new Refusal(403, "Requests from other pages are not served.");
        }
        String path = Objects.requireNonNullElse(exchange.getRequestURI().getRawPath(), "");
        if (!MessageDigest.isEqual(
                prefix.getBytes(StandardCharsets.UTF_8),
                path.substring(0, Math.min(path.length(), prefix.length())).getBytes(StandardCharsets.UTF_8))) {
            throw new Refusal(403, "The token is missing or wrong. Open the address that 'patina view' printed.");
        }
        return path.substring(prefix.length());
    }

    /** Returns a request's JSON. No form of another page can send that type unasked. */
    static String body(HttpExchange exchange, String route) throws IOException {
        if (!exchange.getRequestMethod().equals("POST")) {
            throw new Refusal(405, "Use POST.");
        } else if (!"application/json".equals(exchange.getRequestHeaders().getFirst("Content-Type"))) {
            throw new Refusal(415, "Send JSON.");
        }
        int most = route.startsWith(UPLOAD) ? MOST_UPLOADED_BYTES : MOST_BYTES;
        byte[] bytes = exchange.getRequestBody().readNBytes(most + 1);
        if (bytes.length > most) {
            throw new Refusal(413, "The request is too large.");
        }
        return new String(bytes, StandardCharsets.UTF_8);
    }

    /** Has the browser load nothing from elsewhere, keep nothing, and show the page in no other. */
    static void restrict(Headers response) {
        response.set(
                "Content-Security-Policy",
                "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'");
        response.set("Referrer-Policy", "same-origin");
        response.set("X-Content-Type-Options", "nosniff");
        response.set("Cross-Origin-Resource-Policy", "same-origin");
        response.set("Cache-Control", "no-store");
    }
}
