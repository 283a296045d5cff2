package patina.spi;

import java.util.Arrays;
import java.util.List;

/** Refuses setups that cannot be. The tests are ratios, so any consistent units pass and a slip in one unit fails. */
final class Plausibility {
    private static final double LEAST_COURANT = 0.004;
    private static final double MOST_COURANT = 30;
    private static final double FARTHEST_DETECTOR_IN_PIXELS = 20_000;

    private static final double WIDEST_ELEMENT_IN_PIXELS = 500;

    private Plausibility() {}

    static void check(Setup setup) {
        shapes(setup);
        instrument(setup);
        Grid grid = setup.grid();
        if (setup.courant() < LEAST_COURANT || setup.courant() > MOST_COURANT) {
            throw new InputException(
                    "With a sound speed of %.4g m/s, a time step of %.4g s and a pixel or pitch of %.4g m, sound crosses"
                            + " %.2g pixels per sample (%s to %s is possible). Give all three in SI units.",
                    setup.medium().soundSpeed(),
                    setup.time().dt(),
                    grid.pixel(),
                    setup.courant(),
                    LEAST_COURANT,
                    MOST_COURANT);
        }
        double nearest = Double.MAX_VALUE;
        for (Position position : setup.sensor().positions(grid)) {
            if (grid.dimensions() == 2 && position.z() != 0) {
                throw new InputException(
                        "A detector lies at z = %.4g m, outside the plane of a 2D image. Give x and y only.",
                        position.z());
            }
            double distance = pixelsOutside(grid, position);
            if (distance > FARTHEST_DETECTOR_IN_PIXELS) {
                throw new InputException(
                        "A detector lies %.4g m from an image of %s. Give the pitch, radius or positions in metres.",
                        distance * grid.pixel(), grid);
            }
            nearest = Math.min(nearest, distance * grid.pixel());
        }
        double travel = setup.medium().soundSpeed() * setup.time().end();
        if (nearest > travel + grid.pixel()) {
            throw new InputException(
                    "At a sound speed of %.4g m/s, sound travels %.4g m in the record, but the nearest detector is %.4g m"
                            + " from the image. Check the speed, the time step and the sensor's size, all in SI units.",
                    setup.medium().soundSpeed(), travel, nearest);
        }
    }

    private static void instrument(Setup setup) {
        int samples = setup.time().samples();
        if (setup.elements().size() != setup.sensor().detectors()) {
            throw new InputException(
                    "There are %d elements for %d detectors. Give one for each.",
                    setup.elements().size(), setup.sensor().detectors());
        }
        if (setup.blankedSamples() < 0 || setup.blankedSamples() >= samples) {
            throw new InputException(
                    "Blanking %d would clear all %d samples. Give fewer.", setup.blankedSamples(), samples);
        }
        double nyquist = 0.5 / setup.time().dt();
        setup.passBand()
                .filter(band -> band.low() >= nyquist || band.high() < nyquist / samples)
                .ifPresent(band -> {
                    throw new InputException(
                            "The band from %s to %s Hz is outside the record's 0 to %.4g Hz. Give LOW:HIGH in Hz, such as 1e5:7e6.",
                            band.low(), band.high(), nyquist);
                });
        for (Element element : setup.elements()) {
            if (element.width() > WIDEST_ELEMENT_IN_PIXELS * setup.grid().pixel()
                    || Math.abs(element.delay()) > samples * setup.time().dt()) {
                throw new InputException(
                        "An element is %.4g m wide and %.4g s late, which does not suit %s and this record. Give both in SI units.",
                        element.width(), element.delay(), setup.grid());
            }
        }
    }

    private static void shapes(Setup setup) {
        Grid grid = setup.grid();
        Sensor sensor = setup.sensor();
        FloatArray.count(setup.dataShape());
        if (!(sensor instanceof PointSensor) && sensor.shape().length + 1 != grid.dimensions()) {
            throw new InputException(
                    "A %s sensor does not go with an image of %s. A plane takes a volume; a line or ring takes a 2D image.",
                    sensor.kind(), FloatArray.describe(grid.shape()));
        }
        if (setup.waves() == Waves.SLICE && grid.dimensions() != 2) {
            throw new InputException("Waves from a slice need a 2D image; a volume has 3D waves already.");
        }
        for (FloatArray map : List.of(
                setup.medium().soundSpeeds(),
                setup.medium().densities(),
                setup.medium().outline().orElse(FloatArray.zeros()))) {
            if (map.rank() > 0 && !Arrays.equals(map.shape(), grid.shape())) {
                throw new InputException(
                        "A map of the medium is %s but the image is %s. Give both one size.",
                        map, FloatArray.describe(grid.shape()));
            }
        }
        for (int channel : setup.deadChannels()) {
            if (channel < 0 || channel >= sensor.detectors()) {
                throw new InputException(
                        "There is no channel %d; the detectors count from 0 to %d.", channel, sensor.detectors() - 1);
            }
        }
    }

    private static double pixelsOutside(Grid grid, Position position) {
        double[] index = grid.indexOf(position);
        double distance = 0;
        for (int axis = 0; axis < index.length; axis++) {
            distance = Math.hypot(distance, Math.max(0, Math.max(-index[axis], index[axis] - grid.size(axis) + 1)));
        }
        return distance;
    }
}
