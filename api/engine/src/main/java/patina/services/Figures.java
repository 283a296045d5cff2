package patina.services;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import patina.spi.FloatArray;
import patina.spi.Setup;

/** Draws pictures and plots, as PNG. */
public interface Figures {
    /**
     * One image of a figure.
     *
     * @param title what stands above it
     * @param image the image, or a volume to show by its maximum projections
     */
    record Panel(String title, FloatArray image) {}

    /**
     * One line of a plot. Points that are not finite are left out.
     *
     * @param name its entry in the legend
     * @param x the abscissae
     * @param y the ordinates
     */
    record Series(String name, List<Double> x, List<Double> y) {
        /** Returns a line over 1, 2, 3 and so on. */
        public static Series counted(String name, List<Double> y) {
            return new Series(
                    name,
                    IntStream.rangeClosed(1, y.size()).asDoubleStream().boxed().toList(),
                    y);
        }
    }

    /** Which axes of a plot are logarithmic. */
    enum Axes {
        LINEAR,
        LOG_X,
        LOG_Y,
        LOG_LOG
    }

    /** Draws images side by side on one colour scale, with axes in mm. */
    byte[] images(Setup setup, List<Panel> panels, double low, double high) throws IOException;

    /** Draws a line plot. */
    byte[] plot(String xLabel, String yLabel, Axes axes, List<Series> series) throws IOException;

    /** Draws one bar for each name. */
    byte[] bars(String yLabel, List<String> names, List<Double> values) throws IOException;
}
