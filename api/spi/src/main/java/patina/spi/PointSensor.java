package patina.spi;

import java.util.List;

/** Detectors at any places, in any order. */
public final class PointSensor implements Sensor {
    private final List<Position> positions;

    private PointSensor(List<Position> positions) {
        Checks.count("detectors", positions.size());
        this.positions = List.copyOf(positions);
    }

    /** Returns a sensor with one detector at each position, in metres from the image's centre. */
    public static PointSensor of(List<Position> positions) {
        return new PointSensor(positions);
    }

    /** Returns the detectors' places in metres, which depend on no grid. */
    public List<Position> positions() {
        return positions;
    }

    @Override
    public List<Position> positions(Grid grid) {
        return positions;
    }

    @Override
    public String kind() {
        return "points";
    }

    @Override
    public int[] shape() {
        return new int[] {positions.size()};
    }

    @Override
    public String toString() {
        return positions.size() + " detectors at given positions";
    }
}
