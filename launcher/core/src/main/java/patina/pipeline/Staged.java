package patina.pipeline;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.util.Arrays;
import java.util.List;
import patina.engine.Stop;
import patina.host.Contexts;
import patina.host.Role;
import patina.spi.Context;
import patina.spi.FloatArray;
import patina.spi.Monitor;
import patina.spi.Provider;
import patina.spi.Pulse;
import patina.spi.Series;
import patina.spi.Setup;
import patina.spi.Stage;

/** What a {@link Stage} makes of a series. */
final class Staged implements Series {
    private final String name;
    private final Stage stage;
    private final Series input;
    private final int[] shape;
    private final int merged;
    private final int mergedInAll;

    Staged(String name, Stage stage, Series input, int[] shape) {
        this.name = name;
        this.stage = stage;
        this.input = stage.window() > 1 ? new Remembered(input, stage.window()) : input;
        this.shape = shape;
        merged = Math.max(1, Math.min(input.frames(), stage.merged()));
        mergedInAll = merged * merged(input);
    }

    /** Returns a series after the stages of some providers, in their order. */
    static <P extends Provider<Stage, Context>> Series through(
            Series input, Role<P> role, List<P> providers, Contexts contexts, Setup setup, Monitor monitor) {
        int[] shape = role.equals(Role.PREPROCESSOR)
                ? setup.dataShape()
                : setup.grid().shape();
        Series series = input;
        for (P provider : providers) {
            Stage stage = provider.create(contexts.of(role, provider, setup, monitor::note));
            series = new Staged(role.label() + " '" + provider.name() + "'", stage, series, shape);
        }
        return series;
    }

    /** Returns how many frames make one of a series, over all its stages. */
    static int merged(Series series) {
        return series instanceof Staged staged ? staged.mergedInAll : 1;
    }

    @Override
    public int frames() {
        return (input.frames() + merged - 1) / merged;
    }

    @Override
    public int wavelengths() {
        return input.wavelengths();
    }

    @Override
    public Pulse pulse(int frame, int wavelength) {
        Pulse first = input.pulse(frame * merged, wavelength);
        double last = input.pulse(Math.min(input.frames(), (frame + 1) * merged) - 1, wavelength)
                .seconds();
        return merged == 1 ? first : Pulse.of((first.seconds() + last) / 2, first.nanometres(), Double.NaN);
    }

    @Override
    public FloatArray values(int frame, int wavelength) {
        Stop.check();
        FloatArray values = stage.apply(input, frame, wavelength);
        if (!Arrays.equals(values.shape(), shape) || !(values.isFinite() || values.isMissing())) {
            throw new IllegalStateException("The " + name + " must give " + FloatArray.describe(shape)
                    + " finite values, or NaN throughout, but gave " + values + " of others.");
        }
        return values;
    }

    /** A series whose last few frames are not made again. */
    private static final class Remembered implements Series {
        private final Series series;
        private final Cache<List<Integer>, FloatArray> recent;

        Remembered(Series series, int frames) {
            this.series = series;
            recent = CacheBuilder.newBuilder()
                    .concurrencyLevel(1)
                    .maximumSize((long) frames * series.wavelengths())
                    .build();
        }

        @Override
        public int frames() {
            return series.frames();
        }

        @Override
        public int wavelengths() {
            return series.wavelengths();
        }

        @Override
        public Pulse pulse(int frame, int wavelength) {
            return series.pulse(frame, wavelength);
        }

        @Override
        public FloatArray values(int frame, int wavelength) {
            return recent.asMap()
                    .computeIfAbsent(List.of(frame, wavelength), key -> series.values(frame, wavelength))
                    .copy();
        }
    }
}
