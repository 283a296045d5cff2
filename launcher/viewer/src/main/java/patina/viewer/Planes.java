package patina.viewer;

import java.util.stream.IntStream;
import patina.embed.ScanFile;
import patina.spi.FloatArray;
import patina.spi.Medium;
import patina.spi.Setup;
import patina.spi.io.Output;

/** Cuts the planes of numbers that the page draws. */
final class Planes {
    /** The picture of the traces has at most so many rows and columns. */
    private static final int MOST_DOTS = 2048;

    private Planes() {}

    /**
     * Returns a result's image, or with {@code depths} the depth of each of its pixels. Of a volume it takes a slice across an axis, or else for each ray
     * along that axis the voxel that is brightest under a gain in dB/cm. For sO2 that is the one with the most haemoglobin.
     */
    static FloatArray of(Result result, Request request) {
        String quantity = request.text("quantity");
        int wavelength = request.index("wavelength", result.quantities().wavelengths());
        FloatArray image = result.image(quantity, wavelength);
        FloatArray values = request.flag("depths") ? result.depths() : image;
        if (image.rank() == 2) {
            return values;
        }
        int axis = request.index("axis", 3);
        if (!request.flag("projection")) {
            return cut(values, axis, request.index("slice", image.size(axis)));
        }
        float[] measure = (quantity.equals(Output.SO2) ? result.image(Output.THB, wavelength) : image).values();
        double gain = request.number("gain");
        if (gain == 0) {
            return brightest(values, axis, measure);
        }
        float[] depths = result.depths().values();
        return brightest(
                values,
                axis,
                FloatArray.generate(i -> measure[i] * Math.pow(10, gain * depths[i] / 200), measure.length)
                        .values());
    }

    private static FloatArray brightest(FloatArray volume, int axis, float[] measure) {
        int stride = stride(volume, axis);
        return FloatArray.generate(
                ray -> {
                    int first = first(volume, axis, ray);
                    int best = first;
                    for (int i = first; i < first + stride * volume.size(axis); i += stride) {
                        best = measure[i] > measure[best] ? i : best;
                    }
                    return volume.values()[best];
                },
                across(volume, axis));
    }

    private static FloatArray cut(FloatArray volume, int axis, int slice) {
        int offset = slice * stride(volume, axis);
        return FloatArray.generate(ray -> volume.values()[first(volume, axis, ray) + offset], across(volume, axis));
    }

    /** Returns the index of the first voxel of a ray along an axis. */
    private static int first(FloatArray volume, int axis, int ray) {
        int stride = stride(volume, axis);
        return ray / stride * stride * volume.size(axis) + ray % stride;
    }

    private static int stride(FloatArray volume, int axis) {
        return (axis < 1 ? volume.size(1) : 1) * (axis < 2 ? volume.size(2) : 1);
    }

    private static int[] across(FloatArray volume, int axis) {
        return IntStream.range(0, 3).filter(i -> i != axis).map(volume::size).toArray();
    }

    /** Returns a setup's sound speeds, or with {@code outline} its mask of the body. Of a volume it takes the middle slice. */
    static FloatArray medium(Setup setup, Request request) {
        Medium medium = setup.medium();
        FloatArray map = request.flag("outline") ? medium.outline().orElse(FloatArray.zeros()) : medium.soundSpeeds();
        FloatArray whole = map.rank() > 0
                ? map
                : FloatArray.generate(i -> map.values()[0], setup.grid().shape());
        return whole.rank() == 2 ? whole : whole.frame(whole.size(0) / 2);
    }

    static FloatArray traces(ScanFile file, Request request) {
        FloatArray traces =
                file.traces(request.index("frame", file.frames()), request.index("wavelength", file.wavelengths()));
        int detectors = traces.values().length / traces.size(0);
        int rows = Math.min(MOST_DOTS, traces.size(0));
        int columns = Math.min(MOST_DOTS, detectors);
        return FloatArray.generate(
                i -> traces.values()[
                        (int) ((long) (i / columns) * traces.size(0) / rows * detectors
                                + (long) (i % columns) * detectors / columns)],
                rows,
                columns);
    }
}
