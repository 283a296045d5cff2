package patina.formats.picture;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleToIntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import patina.spi.FloatArray;

/** Draws views in a grid, with ticks, labels and one colour bar. */
final class Sheet {
    private static final int LEFT = 66;
    private static final int TOP = 34;
    private static final int BOTTOM = 52;
    private static final int GAP = 18;
    private static final int BAR = 110;

    private final Graphics2D pen;
    private final Axis scale;
    private final Legend legend;

    /** The colour bar's title, and the RGB colour at a fraction of the scale. */
    record Legend(String title, DoubleToIntFunction colours) {
        static Legend of(String title) {
            return new Legend(title, ColourMap::at);
        }
    }

    private Sheet(BufferedImage sheet, Axis scale, Legend legend) {
        this.legend = legend;
        this.scale = scale;
        pen = sheet.createGraphics();
        pen.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        pen.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 14));
        pen.setColor(Color.WHITE);
        pen.fillRect(0, 0, sheet.getWidth(), sheet.getHeight());
        pen.setColor(Color.BLACK);
    }

    static BufferedImage draw(List<View> views, double low, double high) {
        return draw(views, low, high, Legend.of(""));
    }

    static BufferedImage draw(List<View> views, double low, double high, Legend legend) {
        int columns = views.size() == 4 ? 2 : Math.min(3, views.size());
        int rows = (views.size() + columns - 1) / columns;
        double aspect = views.stream().mapToDouble(View::aspect).max().orElseThrow();
        int longest = views.stream()
                .mapToInt(view -> Math.max(view.values().size(0), view.values().size(1)))
                .max()
                .orElseThrow();
        int side = Math.min(1400, Math.max(views.size() == 1 ? 640 : 384, longest));
        int width = (int) Math.max(40, side / Math.max(1, aspect));
        int height = (int) Math.max(40, Math.min(side, width * aspect));
        int cellWidth = LEFT + Math.max(width, 240) + GAP;
        int cellHeight = TOP + height + BOTTOM;
        BufferedImage picture =
                new BufferedImage(columns * cellWidth + BAR, rows * cellHeight, BufferedImage.TYPE_INT_RGB);
        Sheet sheet =
                new Sheet(picture, new Axis("", high > low ? high : low + Math.max(1, Math.abs(low)), low), legend);
        for (int i = 0; i < views.size(); i++) {
            int tall = (int) Math.max(8, Math.min(height, width * views.get(i).aspect()));
            sheet.view(
                    views.get(i),
                    new Rectangle(i % columns * cellWidth + LEFT, i / columns * cellHeight + TOP, width, tall));
        }
        sheet.colourBar(new Rectangle(columns * cellWidth, TOP, 16, height));
        sheet.pen.dispose();
        return picture;
    }

    private void view(View view, Rectangle box) {
        FloatArray values = view.values();
        paint(
                values.size(0),
                values.size(1),
                i -> ColourMap.dimmed(
                        legend.colours().applyAsInt(1 - scale.fraction(values.values()[i])),
                        view.brightness().map(levels -> levels.values()[i]).orElse(1f)),
                box);
        text(view.title(), box.x + box.width / 2, box.y - 10, 0.5);
        int bottom = box.y + box.height;
        for (BigDecimal tick : view.across().ticks(box.width)) {
            int x = box.x + (int) Math.round(view.across().fraction(tick.doubleValue()) * box.width);
            pen.drawLine(x, bottom, x, bottom + 4);
            text(label(tick), x, bottom + 19, 0.5);
        }
        text(view.across().label(), box.x + box.width / 2, bottom + 39, 0.5);
        verticalTicks(view.down(), box, box.x, -1);
        pen.rotate(-Math.PI / 2);
        text(view.down().label(), -(box.y + box.height / 2), box.x - 46, 0.5);
        pen.rotate(Math.PI / 2);
    }

    private void colourBar(Rectangle box) {
        paint(256, 1, i -> legend.colours().applyAsInt(1 - i / 255.0), box);
        text(legend.title(), box.x, box.y - 10, 0);
        verticalTicks(scale, box, box.x + box.width, 1);
    }

    private void paint(int rows, int columns, IntUnaryOperator colourAt, Rectangle box) {
        BufferedImage pixels = new BufferedImage(columns, rows, BufferedImage.TYPE_INT_RGB);
        pixels.setRGB(
                0,
                0,
                columns,
                rows,
                IntStream.range(0, rows * columns).map(colourAt).toArray(),
                0,
                columns);
        pen.drawImage(pixels, box.x, box.y, box.width, box.height, null);
        pen.drawRect(box.x - 1, box.y - 1, box.width + 1, box.height + 1);
    }

    private void verticalTicks(Axis axis, Rectangle box, int x, int outwards) {
        for (BigDecimal tick : axis.ticks(box.height)) {
            int y = box.y + (int) Math.round(axis.fraction(tick.doubleValue()) * box.height);
            pen.drawLine(x, y, x + 4 * outwards, y);
            text(label(tick), x + 8 * outwards, y + 5, outwards < 0 ? 1 : 0);
        }
    }

    /** Writes text with the given fraction of its width left of x. */
    private void text(String text, int x, int y, double fraction) {
        pen.drawString(text, x - (int) (fraction * pen.getFontMetrics().stringWidth(text)), y);
    }

    private static String label(BigDecimal value) {
        return value.toPlainString().length() <= 8 ? value.toPlainString() : String.format(Locale.ROOT, "%.1e", value);
    }
}
