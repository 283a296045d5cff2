package patina.engine;

import ai.djl.ndarray.NDManager;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import patina.spi.Element;
import patina.spi.Feature;
import patina.spi.Setup;
import patina.spi.Transducer;

/**
 * What a scanner does to the pressure at its detectors, and how that is taken out again. Both maps go from data to data.
 * A solver gets {@code conditioning(y)}, and {@code conditioning(recording(A x))} as its model.
 */
public final class Instrument {
    /** The features that {@link #conditioning} undoes, so that a solver need not hear of them. */
    public static final Set<Feature> UNDONE =
            Set.of(Feature.RESPONSE_PHASE, Feature.CHANNEL_CALIBRATION, Feature.SLICE_THICKNESS);

    private Instrument() {}

    /** Applies the response, each channel's delay and gain, the slice's thickness and the dead channels. */
    public static LinearMap recording(Setup setup, NDManager manager) {
        LinearMap map = LinearMap.identity();
        if (setup.transducer().isPresent()) {
            Transducer response = setup.transducer().get();
            map = map.then(Filters.complex(manager, setup, response::gain, response::phase));
        }
        return map.then(delays(setup, manager, 1)).then(gains(setup, manager, 1));
    }

    /** Blanks the first samples, undoes what can be undone without loss, and applies the pass band. */
    public static LinearMap conditioning(Setup setup, NDManager manager) {
        LinearMap map = gains(setup, manager, -1);
        if (setup.blankedSamples() > 0) {
            int[] alongTime = Arrays.stream(setup.dataShape()).map(size -> 1).toArray();
            alongTime[0] = setup.time().samples();
            map = map.then(Maps.scale(Tensors.table(manager, n -> n < setup.blankedSamples() ? 0 : 1, alongTime)));
        }
        if (setup.passBand().isPresent() || setup.features().contains(Feature.RESPONSE_PHASE)) {
            map = map.then(Filters.complex(
                    manager,
                    setup,
                    f -> setup.passBand().map(band -> band.gain(f)).orElse(1.0),
                    f -> setup.transducer().map(response -> -response.phase(f)).orElse(0.0)));
        }
        return map.then(delays(setup, manager, -1));
    }

    private static LinearMap delays(Setup setup, NDManager manager, int sign) {
        List<Element> elements = setup.elements();
        return elements.stream().allMatch(element -> element.delay() == 0)
                ? LinearMap.identity()
                : Filters.delays(manager, setup, d -> sign * elements.get(d).delay());
    }

    private static LinearMap gains(Setup setup, NDManager manager, int power) {
        List<Element> elements = setup.elements();
        Set<Integer> dead = Set.copyOf(setup.deadChannels());
        double pixel = setup.grid().pixel();
        double thickness = setup.sliceThickness().orElse(pixel) / pixel;
        IntToDoubleFunction gain =
                d -> dead.contains(d) ? 0 : Math.pow(thickness * elements.get(d).gain(), power);
        return IntStream.range(0, elements.size()).allMatch(d -> gain.applyAsDouble(d) == 1)
                ? LinearMap.identity()
                : Maps.scale(Tensors.table(manager, gain, setup.sensor().shape()));
    }
}
