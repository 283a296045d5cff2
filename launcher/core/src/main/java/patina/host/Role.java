package patina.host;

import java.util.List;
import java.util.stream.Stream;
import patina.spi.CalibratorProvider;
import patina.spi.CorrectionNetworkProvider;
import patina.spi.Extension;
import patina.spi.FluenceProvider;
import patina.spi.ForwardModelProvider;
import patina.spi.InverseProvider;
import patina.spi.Option;
import patina.spi.PhantomProvider;
import patina.spi.PostprocessorProvider;
import patina.spi.PreprocessorProvider;
import patina.spi.PrimalNetworkProvider;
import patina.spi.PriorProvider;
import patina.spi.Provider;
import patina.spi.Setting;
import patina.spi.SolverProvider;
import patina.spi.io.DataReader;
import patina.spi.io.DataWriter;

/**
 * A kind of extension.
 *
 * @param key its name in listings, flags and settings
 * @param label its name in a sentence
 * @param service the interface that bundles register
 * @param <E> that interface
 */
public record Role<E extends Extension>(String key, String label, Class<E> service) {
    public static final Role<ForwardModelProvider> FORWARD =
            new Role<>("forward", "forward model", ForwardModelProvider.class);
    public static final Role<InverseProvider> INVERSE = new Role<>("inverse", "inverse", InverseProvider.class);
    public static final Role<CorrectionNetworkProvider> CORRECTION =
            new Role<>("correction", "correction network", CorrectionNetworkProvider.class);
    public static final Role<PrimalNetworkProvider> PRIMAL =
            new Role<>("primal", "primal network", PrimalNetworkProvider.class);
    public static final Role<SolverProvider> SOLVER = new Role<>("solver", "solver", SolverProvider.class);
    public static final Role<PriorProvider> PRIOR = new Role<>("prior", "prior", PriorProvider.class);
    public static final Role<PreprocessorProvider> PREPROCESSOR =
            new Role<>("preprocessor", "preprocessor", PreprocessorProvider.class);
    public static final Role<CalibratorProvider> CALIBRATOR =
            new Role<>("calibrator", "calibrator", CalibratorProvider.class);
    public static final Role<PostprocessorProvider> POSTPROCESSOR =
            new Role<>("postprocessor", "postprocessor", PostprocessorProvider.class);
    public static final Role<FluenceProvider> FLUENCE =
            new Role<>("fluence", "model of the light", FluenceProvider.class);
    public static final Role<PhantomProvider> PHANTOM = new Role<>("phantom", "phantom", PhantomProvider.class);
    public static final Role<DataReader> READER = new Role<>("reader", "reader", DataReader.class);
    public static final Role<DataWriter> WRITER = new Role<>("writer", "writer", DataWriter.class);

    public static final List<Role<?>> ALL = List.of(
            SOLVER,
            FORWARD,
            INVERSE,
            CORRECTION,
            PRIMAL,
            PRIOR,
            PREPROCESSOR,
            CALIBRATOR,
            POSTPROCESSOR,
            FLUENCE,
            PHANTOM,
            READER,
            WRITER);

    /** The roles of which a run has any number. */
    public static final List<Role<?>> STAGES = List.of(PREPROCESSOR, CALIBRATOR, POSTPROCESSOR);

    /** Returns the two full keys of a component's option: after the role, and after the component's name. */
    Stream<String> keys(String component, Option<?> option) {
        return Stream.of(key, component).map(owner -> owner + "." + option.name());
    }

    /** Tells whether a setting names a component's option, by either key or by the option's plain name. */
    boolean sets(Setting setting, String component, Option<?> option) {
        return keys(component, option).anyMatch(full -> Chooser.names(setting, full));
    }

    /** Tells whether a setting names any option of a provider in this role. */
    public boolean sets(Setting setting, Provider<?, ?> provider) {
        return provider.options().stream().anyMatch(option -> sets(setting, provider.name(), option));
    }
}
