import ij.gui.OvalRoi;
import ij.gui.PolygonRoi;
import ij.gui.Roi;
import ij.gui.ShapeRoi;
import ij.io.RoiEncoder;
import java.awt.Point;
import java.io.FileOutputStream;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Has ImageJ write regions of each kind to set.zip, and prints the pixels that it counts in each. */
final class Rois {
    private Rois() {}

    public static void main(String[] words) throws IOException {
        float[] x = {3.2f, 40.7f, 33.1f, 12.4f};
        float[] y = {5.6f, 9.3f, 50.8f, 31.9f};
        List<Roi> all = List.of(
                new Roi(3, 4, 10, 7),
                new OvalRoi(10, 20, 31, 18),
                new PolygonRoi(new int[] {5, 25, 45, 20}, new int[] {25, 5, 25, 50}, 4, Roi.POLYGON),
                new PolygonRoi(x, y, Roi.POLYGON),
                new PolygonRoi(x, y, Roi.FREEROI),
                new ShapeRoi(new Roi(5, 5, 30, 30)).not(new ShapeRoi(new Roi(10, 10, 5, 8))));
        try (ZipOutputStream zip = new ZipOutputStream(new FileOutputStream("set.zip"))) {
            for (int i = 0; i < all.size(); i++) {
                Roi roi = all.get(i);
                roi.setName("region " + i);
                zip.putNextEntry(new ZipEntry(i + ".roi"));
                zip.write(RoiEncoder.saveAsByteArray(roi));
                BitSet pixels = new BitSet();
                for (Point point : roi.getContainedPoints()) {
                    pixels.set(64 * point.y + point.x);
                }
                System.out.println(roi.getName() + " " + pixels);
            }
        }
    }
}
