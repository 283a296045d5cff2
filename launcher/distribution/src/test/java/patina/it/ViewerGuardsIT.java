package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import patina.spi.FloatArray;

/** The viewer's server, without a browser. */
class ViewerGuardsIT extends Driven {
    private static final String SCAN = "data.npy" + Cli.LINE;
    private static final String PREVIEW = "{'frame': 0, 'wavelength': 0, 'fields': {%s}}";

    @BeforeEach
    void makeData() {
        cli.save("data.npy", Samples.gaussian(64, 32, 19, 8, 2));
        cli.save("other.npy", FloatArray.generate(i -> 1500, 45, 32));
    }

    private static void assertStatus(String answer, int status, String text) {
        assertThat(answer).startsWith("HTTP/1.1 " + status).contains(text);
    }

    @Test
    void eachGuardRefuses() throws IOException {
        try (Served viewer = new Served(cli, SCAN)) {
            String head = viewer.head("describe");
            String own = viewer.address.getAuthority();
            String token = viewer.address.getPath();
            assertStatus(viewer.send(head + "\r\nOrigin: http://" + own, "{}"), 200, "data.npy");
            assertThat(viewer.send("GET " + token + " HTTP/1.1\r\nHost: " + own, ""))
                    .containsIgnoringCase("Content-Security-Policy: default-src 'self'");

            assertStatus(viewer.send("GET / HTTP/1.1\r\nHost: " + own, ""), 403, "token");
            assertStatus(
                    viewer.send(head.replace(token, "/" + "0".repeat(token.length() - 2) + "/"), "{}"), 403, "token");
            assertStatus(viewer.send(head.replace("Host: 127.0.0.1", "Host: elsewhere.test"), "{}"), 403, "host name");
            for (String origin : List.of("http://elsewhere.test", "null", "http://127.0.0.1:1")) {
                assertStatus(viewer.send(head + "\r\nOrigin: " + origin, "{}"), 403, "other pages");
            }
            assertStatus(viewer.send(head.replace("application/json", "text/plain"), "{}"), 415, "JSON");
            assertStatus(viewer.send(head.replace("POST", "GET"), ""), 405, "POST");
            assertStatus(viewer.send(head, " ".repeat((256 << 10) + 1)), 413, "too large");
            assertStatus(viewer.send(head, "[1,"), 400, "error");
            for (String path : List.of("../Server.class", "%2e%2e/data.npy", "data.npy", "/etc/hostname")) {
                assertStatus(viewer.send("GET " + token + path + " HTTP/1.1\r\nHost: " + own, ""), 404, "no such file");
            }
            for (String field : List.of("sound-speed", "sensor", "response", "density")) {
                assertStatus(
                        viewer.post("preview", PREVIEW.formatted("'" + field + "': 'other.npy'")),
                        403,
                        "may not name files");
                assertStatus(viewer.post("open", "{'fields': {'" + field + "': 'other.npy'}}"), 400, "has no");
            }
            cli.ok("plan @" + SCAN + " --solver direct -o @plan.json");
            String plan = Files.readString(file("plan.json"));
            for (String naming : List.of(
                    plan.replaceFirst("\"weightsDigest\"", "\"weights\": \"other.npy\", $0"),
                    plan.replaceFirst("\"options\": \\[", "$0\"sensor=other.npy\","))) {
                String bytes = Base64.getEncoder().encodeToString(naming.getBytes(StandardCharsets.UTF_8));
                assertStatus(
                        viewer.post("load-plan", "{'name': 'plan.json', 'bytes': '" + bytes + "'}"),
                        403,
                        "may not name files");
            }
            for (String setting : List.of(
                    "'solver': 'pnp', 'settings': {'denoiser': 'other.npy'}",
                    "'solver': 'mc-pd', 'settings': {'primal.file': 'other.npy'}")) {
                assertStatus(viewer.post("run", "{'frame': 0, 'wavelength': 0, " + setting + "}"), 403, "may not set");
            }
        }
    }

    /** Linux lists each listening socket with its address in hexadecimal. */
    @Test
    void itListensOnLoopbackAloneWithANewTokenEachTime() throws IOException {
        Cli.require(Files.exists(Path.of("/proc/net/tcp")), "this is not Linux");
        try (Served viewer = new Served(cli, SCAN);
                Served second = new Served(cli, SCAN)) {
            assertThat(viewer.address.getPath()).hasSizeGreaterThan(32).isNotEqualTo(second.address.getPath());
            List<String> sockets = new ArrayList<>();
            for (Path table : Stream.of("/proc/net/tcp", "/proc/net/tcp6")
                    .map(Path::of)
                    .filter(Files::exists)
                    .toList()) {
                sockets.addAll(Files.readAllLines(table));
            }
            String port = String.format(":%04X", viewer.address.getPort());
            assertThat(sockets.stream()
                            .map(line -> line.strip().split(" +"))
                            .filter(cells -> cells[1].endsWith(port) && cells[3].equals("0A"))
                            .map(cells -> cells[1]))
                    .isNotEmpty()
                    .allMatch(address -> address.endsWith("0100007F" + port));
        }
    }

    @Test
    void aFastDragDropsStaleRequestsAndKeepsOnlyTheLastResults() throws IOException {
        try (Served viewer = new Served(cli, SCAN + " --size 200x200")) {
            assertStatus(viewer.post("preview", PREVIEW.formatted("")), 200, "\"id\":1,");
            List<String> answers = IntStream.range(0, 40)
                    .mapToObj(i -> CompletableFuture.supplyAsync(
                            () -> viewer.post("preview", PREVIEW.formatted("'sound-speed': " + (1480 + i))),
                            work -> new Thread(work).start()))
                    .toList()
                    .stream()
                    .map(CompletableFuture::join)
                    .toList();
            assertThat(answers)
                    .allMatch(answer -> answer.matches("(?s)HTTP/1.1 (200|409).*"))
                    .anyMatch(answer -> answer.startsWith("HTTP/1.1 409"))
                    .anyMatch(answer -> answer.startsWith("HTTP/1.1 200"));
            IntStream.range(0, 3).forEach(i -> viewer.post("preview", PREVIEW.formatted("")));
            assertStatus(viewer.post("image", "{'id': 1, 'quantity': '', 'wavelength': 0}"), 410, "later ones");
        }
    }

    @Test
    void aTabKeepsItsSetupAndItsResultsWhateverAnotherApplies() throws IOException {
        try (Served viewer = new Served(cli, SCAN)) {
            assertStatus(viewer.post("tab", "{}"), 200, "\"tab\":1");
            assertStatus(viewer.post("tab", "{}"), 200, "\"tab\":2");
            viewer.post("preview", "{'tab': 1, 'frame': 0, 'wavelength': 0}");
            String shown = "{'tab': 1, 'id': 1, 'pixel': 300}";
            String before = viewer.post("spectrum", shown).replaceFirst("(?s).*\\{", "");
            assertStatus(viewer.post("open", "{'tab': 2, 'fields': {'size': '9x11'}}"), 200, "9 x 11");
            assertStatus(viewer.post("spectrum", shown), 200, before);
            assertThat(viewer.post("describe", "{'tab': 1}")).doesNotContain("9 x 11");
            IntStream.range(0, 7).forEach(i -> viewer.post("tab", "{}"));
            assertStatus(viewer.post("describe", "{'tab': 2}"), 404, "Reload");
        }
    }

    @Tag(Cli.FULL)
    @ParameterizedTest
    @ValueSource(strings = {"open", "stop"})
    void longWorkGivesWay(String route) throws Exception {
        try (Served viewer = new Served(cli, SCAN)) {
            viewer.post("tab", "{}");
            assertStatus(
                    viewer.post(
                            "open",
                            "{'tab': 1, 'fields': {'size': '5000x5000', 'pixel': '0.003', 'detectors': '32', 'pitch': '0.1', 'waves': '3d'}}"),
                    200,
                    "5000 x 5000");
            String preview = "{'tab': 1, 'frame': 0, 'wavelength': 0}";
            CompletableFuture<String> slow = CompletableFuture.supplyAsync(() -> viewer.post("preview", preview));
            while (!slow.isDone()) {
                Thread.sleep(300);
                viewer.post(route, "{'tab': 1}");
            }
            assertStatus(slow.join(), 409, "error");
            assertStatus(viewer.post("traces", preview), 200, "");
        }
    }

    @Tag(Cli.FULL)
    @Test
    void clientsThatStallAreDroppedAndHoldNobodyUp() throws IOException {
        try (Served viewer = new Served(cli, SCAN)) {
            List<Socket> stalled = new ArrayList<>();
            for (int i = 0; i < 20; i++) {
                stalled.add(new Socket(InetAddress.getLoopbackAddress(), viewer.address.getPort()));
                stalled.get(i)
                        .getOutputStream()
                        .write("GET / HTTP/1.1\r\nHost: 12".getBytes(StandardCharsets.US_ASCII));
            }
            assertStatus(viewer.post("describe", "{}"), 200, "data.npy");
            for (Socket socket : stalled) {
                try (socket) {
                    socket.setSoTimeout(60_000);
                    assertThat(socket.getInputStream().readAllBytes()).isEmpty();
                }
            }
        }
    }

    @Test
    void aBuildWithoutItSaysSoAndStillReconstructs() {
        cli.ok("assemble direct,fft npy -o @small");
        assertThat(cli.run("view @" + SCAN + " --plugins @small/plugins").err()).contains("patina-viewer");
        assertThat(cli.run("unmix @other.npy --wavelengths-nm 700 -o @x.npy --plugins @small/plugins")
                        .err())
                .contains("patina-unmix");
        cli.ok("reconstruct @" + SCAN + " -o @image.npy --plugins @small/plugins");
    }
}
