package patina.host;

import patina.spi.FloatArray;
import patina.spi.Solver;

/**
 * A pipeline with its result for the first frame, on which {@code auto} tries its solvers.
 *
 * @param pipeline the pipeline, which closing this closes
 * @param first a stack of one frame
 */
public record FirstFrame(Pipeline pipeline, Pipeline.Outcome first) implements AutoCloseable {
    /** Runs the first frame, and closes the pipeline if that fails. */
    static FirstFrame on(FloatArray stack, Pipeline pipeline, Solver.Listener listener) {
        try {
            return new FirstFrame(pipeline, pipeline.reconstruct(stack, listener));
        } catch (RuntimeException e) {
            pipeline.close();
            throw e;
        }
    }

    @Override
    public void close() {
        pipeline.close();
    }
}
