package patina.formats.picture;

import java.util.List;
import java.util.stream.Stream;
import patina.services.Figures;
import patina.spi.FloatArray;
import patina.spi.Setup;
import patina.spi.TimeAxis;

/** A 2D array with its title and axes. */
record View(String title, FloatArray values, Axis down, Axis across) {
    /** Returns an image as it is, and a volume as its three maximum projections. */
    static List<View> of(Setup setup, Figures.Panel panel) {
        FloatArray image = panel.image();
        if (image.rank() == 2) {
            return List.of(new View(panel.title(), image, Axis.of(setup, 0), Axis.of(setup, 1)));
        }
        return Stream.of(new int[] {0, 1, 2}, new int[] {1, 0, 2}, new int[] {2, 0, 1})
                .map(order -> new View(
                        (panel.title() + " maximum over "
                                        + Axis.of(setup, order[0]).label().replace(" (mm)", ""))
                                .strip(),
                        maximum(image.permute(order)),
                        Axis.of(setup, order[1]),
                        Axis.of(setup, order[2])))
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

    /** Returns height over width: true to scale where both sides are lengths. */
    double aspect() {
        return across.label().endsWith("(mm)") ? down.length() / across.length() : 1;
    }

    private static FloatArray maximum(FloatArray volume) {
        FloatArray projection = volume.frame(0);
        float[] values = projection.values();
        for (int i = values.length; i < volume.values().length; i++) {
            values[i % values.length] = Math.max(values[i % values.length], volume.values()[i]);
        }
        return projection;
    }
}
