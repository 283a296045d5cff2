package patina.viewer;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** A tab's newest job, and the one before it. One runs at a time. */
final class Jobs {
    private volatile List<Job> last = List.of();
    private int count;

    /** How they stand, the newest last. */
    record Statuses(List<Job.Status> jobs) {}

    /** New work takes the place of any that is running. */
    synchronized Statuses start(String kind, Function<Job, String> work) {
        cancel();
        Job job = new Job(++count, kind, work);
        job.start();
        last = Stream.concat(last.stream().skip(Math.max(0, last.size() - 1)), Stream.of(job))
                .toList();
        return statuses();
    }

    Statuses statuses() {
        return new Statuses(last.stream().map(Job::status).toList());
    }

    synchronized Statuses cancel() {
        last.forEach(Job::cancel);
        return statuses();
    }
}
