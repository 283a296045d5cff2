package patina.cli;

import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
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

/** Answers the Python package through its {@link Pipes}. The end of the input ends the work in hand, and the process. No request does. */
final class ServeCommand {
    static final Command COMMAND = new Command(
            "serve", "", "Answer the Python package on standard input and output", 0, 0, List.of(), ServeCommand::run);

    private final Pipes pipes = new Pipes();
    private final BlockingQueue<Optional<Message>> requests = new LinkedBlockingQueue<>();
    private final List<String> notes = new ArrayList<>();
    private volatile boolean cancelled;

    private ServeCommand() {}

    private static void run(Arguments arguments, Session session) throws IOException {
        ServeCommand server = new ServeCommand();
        Thread reader = new Thread(server::read);
        reader.setDaemon(true);
        reader.start();
        Calls calls = new Calls(session, server.monitor());
        for (Optional<Message> request = server.next(); request.isPresent(); request = server.next()) {
            server.pipes.write(server.answer(calls, request.get()));
        }
    }

    private Optional<Message> next() {
        try {
            while (true) {
                Stop.check();
                Optional<Optional<Message>> request = Optional.ofNullable(requests.poll(100, TimeUnit.MILLISECONDS));
                if (request.isPresent()) {
                    return request.get();
                }
            }
        } catch (InterruptedException stopped) {
            return Optional.empty();
        }
    }

    private void read() {
        try {
            while (true) {
                Message request = pipes.read();
                cancelled = request.text("operation").equals(Optional.of("cancel"));
                if (!cancelled) {
                    requests.add(Optional.of(request));
                }
            }
        } catch (IOException | RuntimeException broken) {
            if (!(broken instanceof EOFException)) {
                System.err.println("patina: A request could not be read: " + broken.getMessage());
            }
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

    private Message answer(Calls calls, Message request) {
        notes.clear();
        Message answer;
        try {
            request.text("fault").ifPresent(fault -> {
                throw new InputException("%s", fault);
            });
            answer = calls.answer(request).with("error", "");
        } catch (IOException | RuntimeException | VirtualMachineError | LinkageError | AssertionError e) {
            answer = Message.empty()
                    .with(
                            "error",
                            Optional.ofNullable(e.getMessage())
                                    .filter(text -> !text.isEmpty())
                                    .orElse(e.toString()))
                    .with("refused", e instanceof InputException);
        }
        return answer.with("notes", notes)
                .with("warnings", notes.stream().filter(Monitor::isWarning).toList());
    }
}
