package patina.viewer;

import com.google.gson.JsonParseException;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import patina.embed.Viewer;
import patina.spi.InputException;

/** Serves the page's own files and the {@link Api}, on the loopback address, with the JDK's HTTP server. */
final class Server implements Viewer.Page {
    /** The JDK reads each request on a thread, so there must be more of these than clients that stall. */
    private static final int THREADS = 256;

    private static final int MOST_WAITING = 64;
    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "css", "text/css", "js", "text/javascript");

    private final Api api;
    private final HttpServer server;
    private final Guard guard;
    private final ThreadPoolExecutor threads =
            new ThreadPoolExecutor(0, THREADS, 1, TimeUnit.MINUTES, new SynchronousQueue<>());

    Server(Api api, int port) throws IOException {
        this.api = api;
        // Headers and body go out apart, and the body would otherwise wait 40 ms for an acknowledgement.
        System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
        // A connection is dropped if its request, or the answer to it, has not got through in so many seconds.
        System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "4");
        System.getProperties().putIfAbsent("sun.net.httpserver.maxRspTime", "900");
        try {
            server = HttpServer.create(
                    new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port), MOST_WAITING);
        } catch (BindException e) {
            throw new InputException("Port %d cannot be used: %s. Give another, or drop --port.", port, e.getMessage())
                    .causedBy(e);
        }
        guard = new Guard(server.getAddress().getPort());
        server.createContext("/", this::handle);
        server.setExecutor(threads);
        server.start();
    }

    @Override
    public URI address() {
        return URI.create("http://127.0.0.1:" + server.getAddress().getPort() + guard.prefix);
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            Reply reply = reply(exchange);
            Guard.restrict(exchange.getResponseHeaders());
            exchange.getResponseHeaders().set("Content-Type", reply.type());
            exchange.sendResponseHeaders(reply.status(), reply.bytes().length);
            exchange.getResponseBody().write(reply.bytes());
        }
    }

    private Reply reply(HttpExchange exchange) throws IOException {
        try {
            String path = guard.admit(exchange);
            if (!path.startsWith("api/")) {
                return page(path.isEmpty() ? "index.html" : path);
            }
            String route = path.substring("api/".length());
            return api.answer(route, Guard.body(exchange, route));
        } catch (Guard.Refusal refusal) {
            return Reply.failure(refusal.status, refusal);
        } catch (InputException | JsonParseException wrong) {
            return Reply.failure(400, wrong);
        } catch (CancellationException superseded) {
            return Reply.failure(409, superseded);
        } catch (RuntimeException | OutOfMemoryError failure) {
            return Reply.failure(500, failure);
        }
    }

    private static Reply page(String name) throws IOException {
        try (InputStream in =
                name.matches("[a-z]+\\.(html|css|js)") ? Server.class.getResourceAsStream("page/" + name) : null) {
            if (in == null) {
                throw new Guard.Refusal(404, "There is no such file.");
            }
            return new Reply(
                    200, TYPES.get(name.substring(name.indexOf('.') + 1)) + "; charset=utf-8", in.readAllBytes());
        }
    }

    @Override
    public void close() {
        server.stop(0);
        api.close();
        threads.shutdown();
        try {
            threads.awaitTermination(1, TimeUnit.MINUTES);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
