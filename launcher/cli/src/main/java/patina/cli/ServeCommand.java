package patina.cli;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import patina.engine.Stop;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Monitor;
import patina.storage.Sinks;

/**
 * Answers the Python package on standard input and output. A message is a line of JSON, and then as many little-endian floats as its
 * {@code shape} says. The end of the input ends the work in hand, and the process.
 */
final class ServeCommand {
    static final Command COMMAND = new Command(
            "serve", "", "Answer the Python package on standard input and output", 0, 0, List.of(), ServeCommand::run);

    private static final String MARK = "\n@patina ";

    private final BlockingQueue<Optional<Calls.Message>> requests = new LinkedBlockingQueue<>();
    private final List<String> notes = new ArrayList<>();
    private volatile boolean cancelled;

    private ServeCommand() {}

    private static void run(Arguments arguments, Session session) throws IOException {
        ServeCommand server = new ServeCommand();
        Thread reader = new Thread(() -> server.read(new BufferedInputStream(new FileInputStream(FileDescriptor.in))));
        reader.setDaemon(true);
        reader.start();
        Calls calls = new Calls(session.patina(), server.monitor());
        OutputStream out = new BufferedOutputStream(new FileOutputStream(FileDescriptor.out));
        for (Optional<Calls.Message> request = server.next(); request.isPresent(); request = server.next()) {
            write(server.answer(calls, request.get()), out);
        }
    }

    private Optional<Calls.Message> next() {
        try {
            while (true) {
                Stop.check();
                Optional<Optional<Calls.Message>> request =
                        Optional.ofNullable(requests.poll(100, TimeUnit.MILLISECONDS));
                if (request.isPresent()) {
                    return request.get();
                }
            }
        } catch (InterruptedException stopped) {
            return Optional.empty();
        }
    }

    private void read(InputStream in) {
        try {
            ByteArrayOutputStream line = new ByteArrayOutputStream();
            for (int next = in.read(); next >= 0; next = in.read()) {
                line.write(next);
                if (next == '\n') {
                    JsonObject json = JsonParser.parseString(line.toString(StandardCharsets.UTF_8))
                            .getAsJsonObject();
                    line.reset();
                    FloatArray array = FloatArray.zeros(new Gson().fromJson(json.get("shape"), int[].class));
                    ByteBuffer.wrap(in.readNBytes(Float.BYTES * array.values().length))
                            .order(ByteOrder.LITTLE_ENDIAN)
                            .asFloatBuffer()
                            .get(array.values());
                    cancelled = json.get("operation").getAsString().equals("cancel");
                    if (!cancelled) {
                        requests.add(Optional.of(new Calls.Message(json, array)));
                    }
                }
            }
        } catch (IOException | RuntimeException broken) {
            System.err.println("patina: A request could not be read: " + broken.getMessage());
        } finally {
            cancelled = true;
            requests.add(Optional.empty());
        }
    }

    /** An interrupt would close the scan's file, so work is ended through its monitor. */
    private Monitor monitor() {
        return new Monitor() {
            @Override
            public void note(String message) {
                notes.add(message);
            }

            @Override
            public void progress(String task, long done, long all) {
                if (cancelled) {
                    throw new CancellationException("The work was stopped.");
                }
            }

            @Override
            public void iterate(int number, int limit, Supplier<FloatArray> image) {
                progress("", number, limit);
            }
        };
    }

    private Calls.Message answer(Calls calls, Calls.Message request) {
        notes.clear();
        Calls.Message answer;
        try {
            answer = calls.answer(request).with("error", "");
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            answer = Calls.Message.empty()
                    .with("error", Objects.requireNonNullElse(e.getMessage(), e.toString()))
                    .with("refused", e instanceof InputException);
        }
        return answer.with("notes", notes)
                .with("warnings", notes.stream().filter(Monitor::isWarning).toList());
    }

    private static void write(Calls.Message answer, OutputStream out) throws IOException {
        out.write((MARK + answer.with("shape", answer.array().shape()).json() + "\n").getBytes(StandardCharsets.UTF_8));
        out.write(Sinks.bytes(answer.array()));
        out.flush();
    }
}
