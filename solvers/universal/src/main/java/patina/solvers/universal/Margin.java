package patina.solvers.universal;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import java.util.List;
import patina.engine.Scope;
import patina.engine.Whitening;
import patina.spi.Grid;
import patina.spi.Iterate;
import patina.spi.Loss;
import patina.spi.Parameter;
import patina.spi.PointSensor;
import patina.spi.Position;
import patina.spi.Setup;
import patina.spi.TrainableSolver;

/**
 * Further pixels on both sides of a one-sided sensor's image. Sources there are heard too, and without pixels of their own they would
 * show as ghosts at the edge.
 */
final class Margin {
    private final Setup inner;

    /** The image's axis that runs along the sensor. */
    private final int axis;

    private final int pixels;

    /** Takes the width on each side as a share of the image's own. A map of the medium ends with the image, so that gets none. Nor does a volume, whose network has met sources beside it. */
    Margin(Setup inner, double share) {
        this.inner = inner;
        Position towards = inner.sensor().positions(inner.grid()).stream().reduce(Position.ORIGIN, Position::plus);
        axis = Math.abs(towards.y()) >= Math.abs(towards.x()) ? 1 : 0;
        boolean even = inner.medium().soundSpeeds().rank() == 0
                && inner.medium().densities().rank() == 0;
        pixels = even && inner.grid().dimensions() == 2 && Whitening.isOneSided(inner)
                ? (int) Math.round(share * inner.grid().size(axis))
                : 0;
    }

    boolean isEmpty() {
        return pixels == 0;
    }

    /** Returns the setup of the image with its margin. */
    Setup setup() {
        int[] size = inner.grid().shape();
        size[axis] += 2 * pixels;
        return inner.toBuilder()
                .grid(Grid.of(inner.grid().pixel(), size))
                .sensor(PointSensor.of(inner.sensor().positions(inner.grid())))
                .medium(inner.medium().withOutline(null))
                .build();
    }

    /** Returns a solver for the image alone, from one for that setup. */
    TrainableSolver cutFrom(TrainableSolver wide) {
        return new TrainableSolver() {
            @Override
            public NDArray reconstruct(NDArray data, Listener listener) {
                return Scope.array(
                        data,
                        () -> cut(wide.reconstruct(
                                data,
                                iterate -> listener.accept(
                                        Iterate.of(iterate.number(), iterate.limit(), cut(iterate.image()))))));
            }

            @Override
            public List<Parameter> parameters() {
                return wide.parameters();
            }

            @Override
            public double addGradients(NDArray data, Loss loss, NDList gradients) {
                return wide.addGradients(data, images -> loss.of(cut(images)), gradients);
            }
        };
    }

    private NDArray cut(NDArray images) {
        return images.get(
                axis == 0 ? ":, {}:{}" : ":, :, {}:{}",
                pixels,
                pixels + inner.grid().size(axis));
    }
}
