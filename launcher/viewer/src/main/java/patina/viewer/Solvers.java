package patina.viewer;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import patina.embed.Choice;
import patina.embed.Patina;
import patina.embed.Plan;
import patina.spi.InputException;
import patina.spi.Option;
import patina.spi.Setting;

/** The installed solvers, priors and stages as forms, and the choice that filled forms stand for. */
final class Solvers {
    private static final String SOLVER = "solver";
    private static final List<String> STAGES = List.of("preprocessor", "calibrator", "prior", "postprocessor");

    private final Patina patina;
    private final List<Setting> given;

    record Form(String role, String name, String description, List<Input> options) {}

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
        return Stream.concat(
                        Stream.of(new Form(SOLVER, "auto", "The best solver whose image explains the data", List.of())),
                        forms(SOLVER))
                .toList();
    }

    List<Form> stages() {
        return STAGES.stream().flatMap(this::forms).toList();
    }

    private Stream<Form> forms(String role) {
        return patina.details().stream()
                .filter(each -> each.component().role().equals(role))
                .map(each -> new Form(
                        role,
                        each.component().name(),
                        each.description(),
                        each.options().stream()
                                .map(option -> input(each.component(), option))
                                .toList()));
    }

    /** Returns the choice of a solver and some stages with the values of their forms, and of no other component's options. */
    Choice choice(Request request) {
        Choice choice = filled(
                Choice.auto().solver(request.text(SOLVER)), form(forms(), SOLVER, request.text(SOLVER)), request);
        return withStages(choice, request.list("stages"));
    }

    /** Returns those of a plan's options that name a file, as far as the command line gave them. No plan loads these by itself. */
    List<Setting> filesFor(Plan plan) {
        List<String> keys = plan.choice().settings().stream().map(Setting::key).toList();
        return Stream.concat(forms().stream(), stages().stream())
                .flatMap(form -> form.options.stream()
                        .filter(input -> input.fixed
                                && (keys.contains(form.name + "." + input.name) || keys.contains(input.name)))
                        .flatMap(input -> fromCommandLine(form.role, form.name, input.name)
                                .map(file -> new Setting(form.name + "." + input.name, file))
                                .stream()))
                .toList();
    }

    /** Returns the choice that leaves everything to a plan. */
    Choice following(Plan plan) {
        Choice choice = Choice.auto();
        for (Setting file : filesFor(plan)) {
            choice = choice.set(file.key(), file.value());
        }
        return choice;
    }

    private Choice withStages(Choice solver, List<Request> stages) {
        Choice choice = solver;
        for (Request stage : stages) {
            choice = filled(choice, form(stages(), stage.text("role"), stage.text("name")), stage);
        }
        Function<String, List<String>> names = role -> stages.stream()
                .filter(stage -> stage.text("role").equals(role))
                .map(stage -> stage.text("name"))
                .toList();
        choice = names.apply("prior").stream().findFirst().map(choice::prior).orElse(choice);
        return choice.preprocess(names.apply("preprocessor"))
                .calibrate(names.apply("calibrator"))
                .postprocess(names.apply("postprocessor"));
    }

    private static Form form(List<Form> forms, String role, String name) {
        return forms.stream()
                .filter(each -> each.role.equals(role) && each.name.equals(name))
                .findFirst()
                .orElseThrow(() -> new InputException("No %s is named '%s'.", role, name));
    }

    private Choice filled(Choice before, Form form, Request request) {
        Map<String, String> chosen = new LinkedHashMap<>();
        form.options.forEach(input ->
                fromCommandLine(form.role, form.name, input.name).ifPresent(value -> chosen.put(input.name, value)));
        for (Setting value : request.settings("settings")) {
            if (form.options.stream().noneMatch(input -> input.name.equals(value.key()) && !input.fixed)) {
                throw new Guard.Refusal(403, "The page may not set '" + value.key() + "' of " + form.name + ".");
            }
            chosen.put(value.key(), value.value());
        }
        Choice choice = before;
        for (Map.Entry<String, String> each : chosen.entrySet()) {
            choice = choice.set(form.name + "." + each.getKey(), each.getValue());
        }
        return choice;
    }

    private Input input(Patina.Installed owner, Option<?> option) {
        boolean words = !option.choices().isEmpty() && option.allowed().equals(String.join(" or ", option.choices()));
        return new Input(
                option.name(),
                fromCommandLine(owner.role(), owner.name(), option.name())
                        .orElse(option.defaultSetting().value()),
                option.description(),
                option.allowed(),
                option.choices(),
                words,
                option.takesFile());
    }

    private Optional<String> fromCommandLine(String role, String name, String option) {
        return given.stream()
                .filter(setting -> List.of(option, role + "." + option, name + "." + option)
                        .contains(setting.key()))
                .map(Setting::value)
                .reduce((first, last) -> last);
    }
}
