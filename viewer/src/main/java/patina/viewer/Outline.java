package patina.viewer;

import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.BitSet;
import java.util.List;
import patina.embed.RegionTable;
import patina.spi.Grid;
import patina.spi.InputException;

/** Turns what was drawn on the page into regions. */
final class Outline {
    private static final int MOST = 32;

    private Outline() {}

    /** Returns an empty table for the regions of a request. */
    static RegionTable table(Request request, Grid grid) {
        return new RegionTable(grid, regions(request, grid));
    }

    /** Each has a name, a slice, and corners as rows and columns. A pixel belongs to it if its centre lies inside. */
    private static List<RegionTable.Region> regions(Request request, Grid grid) {
        List<Request> drawn = request.list("regions");
        if (drawn.isEmpty() || drawn.size() > MOST) {
            throw new InputException("Draw from 1 to %d regions first.", MOST);
        }
        int rows = grid.size(grid.dimensions() - 2);
        int columns = grid.size(grid.dimensions() - 1);
        return drawn.stream()
                .map(region -> {
                    Path2D outline = new Path2D.Double();
                    for (Request corner : region.list("corners")) {
                        if (outline.getCurrentPoint() == null) {
                            outline.moveTo(corner.number("column"), corner.number("row"));
                        } else {
                            outline.lineTo(corner.number("column"), corner.number("row"));
                        }
                    }
                    int first = region.index("slice", grid.dimensions() == 3 ? grid.size(0) : 1) * rows * columns;
                    Rectangle2D box = outline.getBounds2D();
                    BitSet pixels = new BitSet();
                    for (int row = (int) Math.max(0, box.getMinY()); row < rows && row <= box.getMaxY(); row++) {
                        for (int column = (int) Math.max(0, box.getMinX());
                                column < columns && column <= box.getMaxX();
                                column++) {
                            pixels.set(first + row * columns + column, outline.contains(column, row));
                        }
                    }
                    return new RegionTable.Region(region.text("name"), pixels);
                })
                .toList();
    }
}
