package patina.viewer;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import patina.embed.Choice;
import patina.embed.Patina;
import patina.spi.InputException;
import patina.spi.Option;
import patina.spi.Setting;

/** The installed solvers as forms, and the choice that a filled form stands for. */
final class Solvers {
    private static final String AUTO = "auto";

    private final Patina patina;
    private final List<Setting> given;

    record Form(String name, String description, List<Input> options) {}

    /** One option. A fixed one names a file, and so is the command line's to set. */
    record Input(
            String name,
            String value,
            String description,
            String allowed,
            List<String> choices,
            boolean words,
            boolean fixed) {}

    Solvers(Patina patina, List<Setting> given) {
        this.patina = patina;
        this.given = given;
    }

    List<Form> forms() {
        Stream<Form> installed = patina.details().stream()
                .filter(each -> each.component().role().equals("solver"))
                .map(each -> new Form(
                        each.component().name(),
                        each.description(),
                        each.options().stream()
                                .map(option -> input(each.component().name(), option))
                                .toList()));
        return Stream.concat(
                        Stream.of(new Form(AUTO, "The best solver whose image explains the data", List.of())),
                        installed)
                .toList();
    }

    /** Returns the choice of a solver with the values of its form, and of no other component's options. */
    Choice choice(String solver, List<Setting> values) {
        Form form = forms().stream()
                .filter(each -> each.name.equals(solver))
                .findFirst()
                .orElseThrow(() -> new InputException("No solver is named '%s'.", solver));
        Map<String, String> chosen = new LinkedHashMap<>();
        form.options.forEach(
                input -> fromCommandLine(solver, input.name).ifPresent(value -> chosen.put(input.name, value)));
        for (Setting value : values) {
            if (form.options.stream().noneMatch(input -> input.name.equals(value.key()) && !input.fixed)) {
                throw new Guard.Refusal(403, "The page may not set '" + value.key() + "' of " + solver + ".");
            }
            chosen.put(value.key(), value.value());
        }
        Choice choice = Choice.auto().solver(solver);
        for (Map.Entry<String, String> each : chosen.entrySet()) {
            choice = choice.set(solver + "." + each.getKey(), each.getValue());
        }
        return choice;
    }

    private Input input(String solver, Option<?> option) {
        boolean words = !option.choices().isEmpty() && option.allowed().equals(String.join(" or ", option.choices()));
        return new Input(
                option.name(),
                fromCommandLine(solver, option.name())
                        .orElse(option.defaultSetting().value()),
                option.description(),
                option.allowed(),
                option.choices(),
                words,
                option.takesFile());
    }

    private Optional<String> fromCommandLine(String solver, String option) {
        return given.stream()
                .filter(setting -> List.of(option, "solver." + option, solver + "." + option)
                        .contains(setting.key()))
                .map(Setting::value)
                .reduce((first, last) -> last);
    }
}
