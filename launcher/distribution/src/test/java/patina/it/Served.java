package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A viewer in a process of its own, on the loopback address. */
final class Served implements AutoCloseable {
    final Process process;
    final URI address;

    /** The warnings that it printed before its address. */
    final List<String> said = new ArrayList<>();

    Served(Cli cli, String call, Path... paths) throws IOException {
        process = cli.process(Cli.HOME, "view --no-browser --quiet --threads 1 " + call, paths)
                .redirectErrorStream(true)
                .start();
        BufferedReader output = process.inputReader(StandardCharsets.UTF_8);
        String line = output.readLine();
        for (; line != null && line.startsWith("Warning"); line = output.readLine()) {
            said.add(line);
        }
        assertThat(line).startsWith("http://127.0.0.1:");
        address = URI.create(line);
    }

    /** Sends a request as it is written, and returns the whole answer. */
    String send(String head, String body) {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), address.getPort())) {
            socket.getOutputStream()
                    .write((head + "\r\nConnection: close\r\nContent-Length: " + body.length() + "\r\n\r\n" + body)
                            .getBytes(StandardCharsets.ISO_8859_1));
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the head of a request such as the page makes. */
    String head(String route) {
        return "POST " + address.getPath() + "api/" + route + " HTTP/1.1\r\nHost: " + address.getAuthority()
                + "\r\nContent-Type: application/json";
    }

    /** Posts JSON that is written with single quotes. */
    String post(String route, String json) {
        return send(head(route), json.replace('\'', '"'));
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}
