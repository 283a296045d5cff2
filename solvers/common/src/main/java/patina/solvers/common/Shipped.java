package patina.solvers.common;

import java.net.URL;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import patina.spi.TrainableSolverProvider;

/** Finds the weights that a solver's bundle carries. */
public final class Shipped {
    private Shipped() {}

    /** Returns those of the files {@code NAME.safetensors} that lie beside the provider's class. */
    public static List<URL> weights(TrainableSolverProvider provider, String... names) {
        return Stream.of(names)
                .map(name -> provider.getClass().getResource(name + ".safetensors"))
                .filter(Objects::nonNull)
                .toList();
    }
}
