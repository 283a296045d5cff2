package patina.host;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import patina.engine.LinearMap;
import patina.engine.Maps;
import patina.engine.Tensors;
import patina.spi.InputException;
import patina.spi.PointSensor;
import patina.spi.Position;
import patina.spi.RingSensor;
import patina.spi.Setup;

/** Gives detectors a width under any forward model, as the mean over points along each (Gauss-Legendre quadrature). */
final class WideElements {
    private final Setup setup;
    private final List<Position> centres;
    private final List<Position> spans;
    private final int points;

    WideElements(Setup setup) {
        if (setup.grid().dimensions() != 2) {
            throw new InputException("The width of elements is modelled for 2D images only. Drop it for a volume.");
        }
        this.setup = setup;
        centres = setup.sensor().positions(setup.grid());
        spans = IntStream.range(0, centres.size())
                .mapToObj(d -> tangent(d).times(setup.elements().get(d).width()))
                .toList();
        double blur = IntStream.range(0, centres.size())
                .mapToDouble(this::pathDifference)
                .max()
                .orElseThrow();
        points = 1 + (int) Math.ceil(0.8 * blur / setup.grid().pixel());
    }

    /** Returns the setup of the points, without anything that the host applies to whole detectors. */
    Setup ofPoints() {
        double[] nodes = nodes();
        List<Position> places = IntStream.range(0, centres.size() * points)
                .mapToObj(
                        i -> centres.get(i / points).plus(spans.get(i / points).times(nodes[i % points] / 2)))
                .toList();
        return Setup.builder(setup.grid(), PointSensor.of(places), setup.time(), setup.medium())
                .waves(setup.waves())
                .build();
    }

    /** Returns the map from the points' data to the detectors'. */
    LinearMap mean(NDManager manager) {
        double[] nodes = nodes();
        int samples = setup.time().samples();
        NDArray weights = Tensors.table(
                manager, i -> 1 / ((1 - nodes[i] * nodes[i]) * Math.pow(legendre(nodes[i])[1], 2)), points, 1);
        return Maps.reshape(new int[] {samples, centres.size() * points}, new int[] {samples * centres.size(), points})
                .then(Maps.matrix(weights))
                .then(Maps.reshape(new int[] {samples * centres.size(), 1}, setup.dataShape()));
    }

    /** Returns a bound on how much the paths from one pixel to the points of an element differ. */
    private double pathDifference(int d) {
        Position span = spans.get(d);
        double radius = Math.hypot(setup.grid().size(0), setup.grid().size(1))
                * setup.grid().pixel()
                / 2;
        double gap = Math.max(0, centres.get(d).length() - radius);
        double aside = Math.abs(centres.get(d).dot(tangent(d))) + radius + span.length() / 2;
        return span.length() * aside / Math.hypot(aside, gap);
    }

    private Position tangent(int d) {
        Position here = centres.get(d);
        Position normal = setup.elements()
                .get(d)
                .normal()
                .filter(each -> Math.hypot(each.x(), each.y()) > 1e-3)
                .orElseGet(() -> {
                    List<Position> neighbours = centres.stream()
                            .filter(other -> !other.equals(here))
                            .sorted(Comparator.comparingDouble(here::distanceTo))
                            .limit(2)
                            .toList();
                    if (setup.sensor() instanceof RingSensor
                            || (neighbours.size() < 2 && setup.sensor() instanceof PointSensor)) {
                        return here;
                    }
                    Position along = neighbours.size() < 2
                            ? new Position(1, 0, 0)
                            : neighbours.get(0).minus(neighbours.get(1));
                    return new Position(-along.y(), along.x(), 0);
                });
        double angle = Math.atan2(normal.y(), normal.x());
        return new Position(-Math.sin(angle), Math.cos(angle), 0);
    }

    /** Returns the roots of the Legendre polynomial, by Newton's method. */
    private double[] nodes() {
        return IntStream.range(0, points)
                .mapToDouble(i -> {
                    double x = Math.cos(Math.PI * (i + 0.75) / (points + 0.5));
                    for (int step = 0; step < 8; step++) {
                        double[] at = legendre(x);
                        x -= at[0] / at[1];
                    }
                    return x;
                })
                .toArray();
    }

    /** Returns the polynomial's value and its slope. */
    private double[] legendre(double x) {
        double lower = 1;
        double value = x;
        for (int n = 2; n <= points; n++) {
            double next = ((2 * n - 1) * x * value - (n - 1) * lower) / n;
            lower = value;
            value = next;
        }
        return new double[] {value, points * (x * value - lower) / (x * x - 1)};
    }
}
