package patina.operators.projection;

import ai.djl.ndarray.NDArray;
import java.util.List;
import java.util.Optional;
import patina.engine.LinearMap;
import patina.engine.Scope;
import patina.engine.TravelTimes;
import patina.spi.DelayModel;
import patina.spi.FloatArray;
import patina.spi.Setup;

/** The projection with delays that can be changed. */
final class Delayed implements DelayModel {
    private final Setup setup;
    private final Kernel.Parts parts;
    private final LinearMap whole;
    private final List<Facet> facets;
    private final double mostDelay;

    Delayed(Setup setup, Kernel.Parts parts, double mostDelay) {
        this.setup = setup;
        this.parts = parts;
        this.mostDelay = mostDelay;
        whole = parts.asMap(0);
        facets = Facet.points(setup);
    }

    @Override
    public void setDelays(FloatArray delays) {
        for (float delay : delays.values()) {
            if (!(Math.abs(delay) <= mostDelay)) {
                throw new IllegalArgumentException(
                        "A delay of " + delay + " pixels is beyond the model's " + mostDelay);
            }
        }
        parts.binning.setPaths(new Paths(facets, Optional.of(TravelTimes.delayed(setup, delays))));
    }

    @Override
    public void restrictTo(FloatArray mask) {
        parts.binning.restrictTo(mask);
    }

    @Override
    public FloatArray slopes(NDArray image, NDArray data) {
        return Scope.value(() -> parts.binning.slopes(image, parts.toTraces.adjoint(data)));
    }

    @Override
    public NDArray apply(NDArray input) {
        return whole.apply(input);
    }

    @Override
    public NDArray adjoint(NDArray output) {
        return whole.adjoint(output);
    }
}
