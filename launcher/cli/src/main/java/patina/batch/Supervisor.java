package patina.batch;

import java.io.IOException;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import patina.engine.Stop;
import patina.spi.Monitor;

/** Hands scans to worker processes as they become free. */
final class Supervisor {
    private static final String TASK = "Scans";

    /** Keeps what became of a scan. */
    @FunctionalInterface
    interface Recorder {
        void record(ScanEntry scan, Outcome outcome) throws IOException;
    }

    private record Answer(ScanEntry scan, Outcome outcome) {}

    private Supervisor() {}

    /** Records each outcome on the calling thread, as it arrives. A signal stops the workers, and records nothing more. */
    static void run(
            List<ScanEntry> scans, List<String> command, int count, String recipe, Recorder recorder, Monitor monitor)
            throws IOException {
        Queue<ScanEntry> waiting = new ConcurrentLinkedQueue<>(scans);
        BlockingQueue<Answer> answers = new LinkedBlockingQueue<>();
        List<WorkerProcess> workers =
                Stream.generate(() -> new WorkerProcess(command)).limit(count).toList();
        List<CompletableFuture<Void>> feeding = workers.stream()
                .map(worker -> CompletableFuture.runAsync(
                        () -> feed(worker, waiting, answers, recipe), work -> new Thread(work).start()))
                .toList();
        int done = 0;
        try {
            monitor.progress(TASK, 0, scans.size());
            while (done < scans.size()) {
                Answer answer = answers.poll(100, TimeUnit.MILLISECONDS);
                Stop.check();
                if (answer != null) {
                    recorder.record(answer.scan, answer.outcome);
                    monitor.progress(TASK, ++done, scans.size());
                }
            }
        } catch (InterruptedException e) {
            throw new CancellationException("The study was stopped.");
        } finally {
            waiting.clear();
            if (done < scans.size()) {
                workers.forEach(WorkerProcess::stop);
            }
            feeding.forEach(CompletableFuture::join);
        }
    }

    private static void feed(WorkerProcess worker, Queue<ScanEntry> waiting, Queue<Answer> answers, String recipe) {
        try (worker) {
            for (ScanEntry scan = waiting.poll(); scan != null; scan = waiting.poll()) {
                try {
                    answers.add(new Answer(scan, worker.run(scan, recipe)));
                } catch (IOException | RuntimeException e) {
                    answers.add(new Answer(
                            scan,
                            Outcome.failure(
                                    Outcome.Input.of(scan), recipe, "No process could take it: " + e.getMessage())));
                }
            }
        }
    }
}
