package patina.engine;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import patina.spi.InputException;
import patina.spi.PointSensor;
import patina.spi.Position;
import patina.spi.RingSensor;
import patina.spi.Setup;

/** Gives detectors a width under any forward model, as the mean over points along each (Gauss-Legendre quadrature). */
public final class WideElements {
    private final Setup setup;
    private final List<Position> centres;
    private final List<Position> spans;
    private final int points;
    private final GaussIntegrator rule;

    /** Takes a 2D setup whose elements have widths. */
    public WideElements(Setup setup) {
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
        rule = new GaussIntegratorFactory().legendre(points);
    }

    /** Returns the setup of the points, without anything that the host applies to whole detectors. */
    public Setup ofPoints() {
        List<Position> places = IntStream.range(0, centres.size() * points)
                .mapToObj(
                        i -> centres.get(i / points).plus(spans.get(i / points).times(rule.getPoint(i % points) / 2)))
                .toList();
        return Setup.builder(setup.grid(), PointSensor.of(places), setup.time(), setup.medium())
                .waves(setup.waves())
                .build();
    }

    /** Returns the map from the points' data to the detectors'. */
    public LinearMap mean(NDManager manager) {
        int samples = setup.time().samples();
        NDArray weights = Tensors.table(manager, i -> rule.getWeight(i) / 2, points, 1);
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
}
