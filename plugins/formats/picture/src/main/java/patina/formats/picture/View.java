package patina.formats.picture;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import patina.services.Figures;
import patina.spi.FloatArray;
import patina.spi.Setup;
import patina.spi.TimeAxis;

/** A 2D array with its title and axes. It may have a brightness from 0 to 1 for each value. */
record View(String title, FloatArray values, Axis down, Axis across, Optional<FloatArray> brightness) {
    View(String title, FloatArray values, Axis down, Axis across) {
        this(title, values, down, across, Optional.empty());
    }

    /** The axis that a projection runs along, and the two that it keeps. */
    private static final List<int[]> ORDERS = List.of(new int[] {0, 1, 2}, new int[] {1, 0, 2}, new int[] {2, 0, 1});

    /** Returns an image as it is, and a volume as its three maximum projections. */
    static List<View> of(Setup setup, Figures.Panel panel) {
        FloatArray image = panel.image();
        if (image.rank() == 2) {
            return List.of(new View(panel.title(), image, Axis.of(setup, 0), Axis.of(setup, 1)));
        }
        if (setup.grid().dimensions() == 2) {
            return IntStream.range(0, image.size(0))
                    .mapToObj(i -> new View(
                            (panel.title() + " position " + i).strip(),
                            image.frame(i),
                            Axis.of(setup, 0),
                            Axis.of(setup, 1)))
                    .toList();
        }
        return ORDERS.stream()
                .map(order -> new View(
                        (panel.title() + " maximum over "
                                        + Axis.of(setup, order[0]).label().replace(" (mm)", ""))
                                .strip(),
                        maximum(image.permute(order)),
                        Axis.of(setup, order[1]),
                        Axis.of(setup, order[2])))
                .toList();
    }

    /** The same with a brightness. A volume's views show the value of the brightest voxel along each ray. */
    static List<View> byBrightness(Setup setup, Figures.Panel panel, FloatArray brightness) {
        List<View> bright = of(setup, new Figures.Panel(panel.title(), brightness));
        return IntStream.range(0, bright.size())
                .mapToObj(i -> {
                    View view = bright.get(i);
                    FloatArray values = brightness.rank() == 2
                            ? panel.image()
                            : setup.grid().dimensions() == 2
                                    ? panel.image().frame(i)
                                    : atMaximum(
                                            panel.image().permute(ORDERS.get(i)), brightness.permute(ORDERS.get(i)));
                    return new View(view.title, values, view.down, view.across, Optional.of(view.values));
                })
                .toList();
    }

    static View ofData(Setup setup, Figures.Panel panel) {
        TimeAxis time = setup.time();
        int detectors = setup.sensor().detectors();
        return new View(
                panel.title(),
                FloatArray.of(panel.image().values(), time.samples(), detectors),
                new Axis("time (\u00b5s)", (time.timeOf(0) - time.dt() / 2) * 1e6, (time.end() + time.dt() / 2) * 1e6),
                new Axis("detector", -0.5, detectors - 0.5));
    }

    /** Returns the view of the magnitudes, in dB against a peak. */
    View inDecibels(double peak) {
        return new View(
                title,
                FloatArray.generate(i -> 20 * Math.log10(Math.abs(values.values()[i]) / peak + 1e-20), values.shape()),
                down,
                across,
                brightness);
    }

    /** Returns height over width: true to scale where both sides are lengths. */
    double aspect() {
        return across.label().endsWith("(mm)") ? down.length() / across.length() : 1;
    }

    private static FloatArray maximum(FloatArray volume) {
        return atMaximum(volume, volume);
    }

    private static FloatArray atMaximum(FloatArray volume, FloatArray measure) {
        FloatArray projection = volume.frame(0);
        float[] greatest = measure.frame(0).values();
        for (int i = greatest.length; i < volume.values().length; i++) {
            if (measure.values()[i] > greatest[i % greatest.length]) {
                greatest[i % greatest.length] = measure.values()[i];
                projection.values()[i % greatest.length] = volume.values()[i];
            }
        }
        return projection;
    }
}
