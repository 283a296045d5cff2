package patina.operators.projection;

import java.util.List;
import java.util.function.ToDoubleFunction;
import patina.spi.Grid;
import patina.spi.Position;
import patina.spi.Setup;

/**
 * The piece of sensor that one detector stands for, as a normal whose length is its weight. It follows from the nearest
 * neighbours alone, so the order of the detectors does not matter.
 */
record Facet(double alongRows, double alongColumns) {
    static List<Facet> of(Setup setup) {
        Grid grid = setup.grid();
        List<double[]> places = setup.detectorIndices();
        double[] centre = grid.indexOf(new Position(0, 0, 0));
        List<Facet> facets =
                places.stream().map(place -> fit(place, places, centre)).toList();
        double angle = 0;
        for (int i = 0; i < places.size(); i++) {
            double dy = places.get(i)[0] - centre[0];
            double dx = places.get(i)[1] - centre[1];
            angle += Math.abs(facets.get(i).alongRows * dy + facets.get(i).alongColumns * dx)
                    / (dy * dy + dx * dx + 1e-9);
        }
        // A closed sensor meets each line through a pixel twice; one over half the view or less meets it once.
        double weight = Math.max(2, Math.min(4, 4 * Math.PI / angle)) * setup.courant();
        return facets.stream()
                .map(facet -> new Facet(weight * facet.alongRows, weight * facet.alongColumns))
                .toList();
    }

    private static Facet fit(double[] place, List<double[]> places, double[] centre) {
        ToDoubleFunction<double[]> distance = other -> Math.hypot(other[0] - place[0], other[1] - place[1]);
        double nearest = places.stream()
                .mapToDouble(distance)
                .filter(d -> d > 1e-6)
                .min()
                .orElse(0);
        if (nearest == 0) {
            double facing = Math.atan2(centre[0] - place[0], centre[1] - place[1]);
            return new Facet(Math.sin(facing), Math.cos(facing));
        }
        // The tangent is the mean direction to the neighbours; doubling the angles makes both sides count alike.
        double cos = 0;
        double sin = 0;
        for (double[] other : places) {
            double d = distance.applyAsDouble(other);
            if (d > 1e-6 && d < 3 * nearest) {
                double angle = 2 * Math.atan2(other[0] - place[0], other[1] - place[1]);
                cos += Math.cos(angle) * (3 * nearest - d);
                sin += Math.sin(angle) * (3 * nearest - d);
            }
        }
        double tangent = Math.atan2(sin, cos) / 2;
        double length = nearest
                / (double) places.stream()
                        .filter(other -> distance.applyAsDouble(other) <= 1e-6)
                        .count();
        return new Facet(length * Math.cos(tangent), -length * Math.sin(tangent));
    }
}
