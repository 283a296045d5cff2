package patina.solvers.beamform;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import patina.engine.TravelTimes;
import patina.spi.PointSensor;
import patina.spi.Position;
import patina.spi.Setup;

/** The live elements in their order along the probe, and which of them a pixel uses. Lengths count in pixels. */
final class Probe {
    /** A window over the aperture, from -1 to 1. */
    enum Apodisation {
        BOX(1),
        HANN(0.5),
        HAMMING(0.54);

        private final double level;

        Apodisation(double level) {
            this.level = level;
        }

        double at(double u) {
            return level == 1 ? 1 : level + (1 - level) * Math.cos(Math.PI * u);
        }
    }

    /** An element: its channel, its place, and the unit vector along the probe there. */
    private record Channel(int index, double row, double column, double alongRows, double alongColumns) {}

    /** The pixels between the places at which travel times through an uneven medium are taken. */
    private static final int SPACING = 8;

    private final List<Channel> channels;
    private final double fNumber;
    private final Apodisation apodisation;
    private final double samplesPerPixel;
    private final double timeZero;
    private final Optional<TravelTimes> times;

    Probe(Setup setup, double fNumber, Apodisation apodisation) {
        this.fNumber = fNumber;
        this.apodisation = apodisation;
        samplesPerPixel = 1 / setup.courant();
        timeZero = setup.time().timeZero();
        times = TravelTimes.of(setup, 1, SPACING, SPACING);
        List<double[]> places = setup.detectorIndices();
        List<Integer> order = order(setup);
        channels = IntStream.range(0, order.size())
                .mapToObj(i -> {
                    // Two neighbours give the tangent at the element between them; at an end, the next one does.
                    double[] before = places.get(order.get(Math.max(0, i - 1)));
                    double[] after = places.get(order.get(Math.min(order.size() - 1, i + 1)));
                    double angle = Math.atan2(after[0] - before[0], after[1] - before[1]);
                    double[] place = places.get(order.get(i));
                    return new Channel(order.get(i), place[0], place[1], Math.sin(angle), Math.cos(angle));
                })
                .filter(channel -> !setup.deadChannels().contains(channel.index))
                .toList();
    }

    /** Gives a focus the channels that hear a pixel, with their delays in samples and their weights. */
    void aim(Focus focus, int row, int column) {
        focus.clear();
        for (int i = 0; i < channels.size(); i++) {
            Channel channel = channels.get(i);
            double dy = row - channel.row;
            double dx = column - channel.column;
            double aside = Math.abs(dy * channel.alongRows + dx * channel.alongColumns);
            double ahead = Math.abs(dy * channel.alongColumns - dx * channel.alongRows);
            double u = fNumber == 0 ? (2 * i + 1.0) / channels.size() - 1 : 2 * fNumber * aside / (ahead + 1e-9);
            if (u < 1) {
                double way = times.isEmpty()
                        ? Math.sqrt(dy * dy + dx * dx)
                        : times.get().at(channel.index, row, column);
                focus.add(channel.index, way * samplesPerPixel + timeZero, apodisation.at(u));
            }
        }
    }

    /** A list of points is sorted by its angle round the image, from the widest gap on. */
    private static List<Integer> order(Setup setup) {
        List<Position> places = setup.sensor().positions(setup.grid());
        List<Integer> order =
                new ArrayList<>(IntStream.range(0, places.size()).boxed().toList());
        if (setup.sensor() instanceof PointSensor) {
            ToDoubleFunction<Integer> angle =
                    d -> Math.atan2(places.get(d).y(), places.get(d).x());
            order.sort(Comparator.comparingDouble(angle));
            ToDoubleFunction<Integer> gap = i -> i == 0
                    ? angle.applyAsDouble(order.get(0)) + 2 * Math.PI - angle.applyAsDouble(order.get(order.size() - 1))
                    : angle.applyAsDouble(order.get(i)) - angle.applyAsDouble(order.get(i - 1));
            Collections.rotate(
                    order,
                    -IntStream.range(0, order.size())
                            .boxed()
                            .max(Comparator.comparingDouble(gap))
                            .orElseThrow());
        }
        return order;
    }
}
