package patina.saved;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import patina.spi.Setting;

/**
 * The components of a run, with every option's value.
 *
 * @param components the name of the component in each role that the run used, such as {@code forward=fft-exact}
 * @param settings their options, each preceded by its role, such as {@code primal.width=16}
 */
public record Architecture(List<Setting> components, List<Setting> settings) {
    /** Sorts both lists, so that the order in which a run built its parts makes no difference. */
    public Architecture {
        components =
                components.stream().sorted(Comparator.comparing(Setting::key)).toList();
        settings = settings.stream().sorted(Comparator.comparing(Setting::key)).toList();
    }

    /** Returns the name of the component in a role, if the run used one. */
    public Optional<String> component(String role) {
        return components.stream()
                .filter(each -> each.key().equals(role))
                .map(Setting::value)
                .findFirst();
    }
}
