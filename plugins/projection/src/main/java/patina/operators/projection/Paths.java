package patina.operators.projection;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import patina.engine.TravelTimes;

/** The ways from the pixels to the detectors: straight, or through an uneven medium. Lengths are travel times, in pixels at the setup's speed. */
final class Paths {
    final List<Facet> facets;
    private final Optional<TravelTimes> times;
    private final List<DoubleSummaryStatistics> delays;

    Paths(List<Facet> facets, Optional<TravelTimes> times) {
        this.facets = facets;
        this.times = times;
        delays = times.map(own ->
                        IntStream.range(0, facets.size()).mapToObj(own::delays).toList())
                .orElse(List.of());
    }

    Optional<TravelTimes> times() {
        return times;
    }

    /** Returns a bound from below on the ways from a block to a detector. */
    double nearest(Tiles.Block block, int detector) {
        double straight = block.nearest(facets.get(detector).place());
        return times.isEmpty()
                ? straight
                : times.get().factor(detector) * straight + delays.get(detector).getMin();
    }

    double farthest(Tiles.Block block, int detector) {
        double straight = block.farthest(facets.get(detector).place());
        return times.isEmpty()
                ? straight
                : times.get().factor(detector) * straight + delays.get(detector).getMax();
    }

    /** Returns the range of all ways, with room for further delays of some size. */
    DoubleSummaryStatistics reach(Tiles tiles, double room) {
        Tiles.Block whole = tiles.whole();
        return IntStream.range(0, facets.size())
                .boxed()
                .flatMapToDouble(d -> DoubleStream.of(nearest(whole, d) - room, farthest(whole, d) + room))
                .summaryStatistics();
    }
}
