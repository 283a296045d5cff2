package patina.formats.picture;

import java.awt.Color;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.CategoryChart;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.markers.SeriesMarkers;
import org.osgi.service.component.annotations.Component;
import patina.services.Figures;
import patina.spi.Setup;

/** Offers figures to the launcher: images on a {@link Sheet}, and plots by XChart. */
@Component(service = Figures.class)
public final class PictureFigures implements Figures {
    private static final int WIDTH = 820;
    private static final int HEIGHT = 460;

    /** Okabe and Ito's colours, which stay apart for colour-blind readers, and a grey. */
    private static final Color[] COLOURS = IntStream.of(
                    0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000, 0x999999, 0xF0E442)
            .mapToObj(Color::new)
            .toArray(Color[]::new);

    @Override
    public byte[] images(Setup setup, List<Panel> panels, double low, double high) throws IOException {
        return Png.encode(
                () -> Sheet.draw(
                        panels.stream()
                                .flatMap(panel -> View.of(setup, panel).stream())
                                .toList(),
                        low,
                        high),
                "");
    }

    @Override
    public byte[] plot(String xLabel, String yLabel, Axes axes, List<Series> series) throws IOException {
        return Png.encode(
                () -> {
                    XYChart chart = new XYChart(WIDTH, HEIGHT);
                    chart.setXAxisTitle(xLabel);
                    chart.setYAxisTitle(yLabel);
                    style(chart.getStyler()).setLegendVisible(series.size() > 1);
                    boolean logY = axes == Axes.LOG_Y || axes == Axes.LOG_LOG;
                    chart.getStyler()
                            .setYAxisLogarithmic(logY)
                            .setXAxisLogarithmic(axes == Axes.LOG_X || axes == Axes.LOG_LOG);
                    for (Series line : series) {
                        int[] shown = IntStream.range(0, line.y().size())
                                .filter(i -> Double.isFinite(line.y().get(i))
                                        && (!logY || line.y().get(i) > 0))
                                .toArray();
                        if (shown.length > 0) {
                            chart.addSeries(
                                            line.name(),
                                            Arrays.stream(shown)
                                                    .mapToObj(line.x()::get)
                                                    .toList(),
                                            Arrays.stream(shown)
                                                    .mapToObj(line.y()::get)
                                                    .toList())
                                    .setMarker(shown.length <= 12 ? SeriesMarkers.CIRCLE : SeriesMarkers.NONE);
                        }
                    }
                    return BitmapEncoder.getBufferedImage(chart);
                },
                "");
    }

    @Override
    public byte[] bars(String yLabel, List<String> names, List<Double> values) throws IOException {
        return Png.encode(
                () -> {
                    CategoryChart chart = new CategoryChart(WIDTH, HEIGHT);
                    chart.setYAxisTitle(yLabel);
                    style(chart.getStyler()).setLegendVisible(false);
                    chart.addSeries(yLabel, names, values);
                    return BitmapEncoder.getBufferedImage(chart);
                },
                "");
    }

    private static Styler style(Styler styler) {
        return styler.setChartBackgroundColor(Color.WHITE).setSeriesColors(COLOURS);
    }
}
