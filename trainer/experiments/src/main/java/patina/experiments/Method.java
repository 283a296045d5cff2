package patina.experiments;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.embed.Choice;
import patina.host.Plugins;
import patina.host.Role;
import patina.host.Selection;
import patina.scan.InputFile;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Setting;

/** One row of a comparison. */
public sealed interface Method {
    /** Returns what the table calls it. */
    String label();

    /** A solver of Patina's, with its own components, options and weights. */
    record Solved(String label, Selection selection) implements Method {}

    /** Images that were made elsewhere, in a file that is named as {@code FILE} or {@code FILE:NAME}. */
    record Stored(String label, String reference) implements Method {
        Made read(Plugins plugins) {
            try (InputFile file = new InputFile(reference, plugins)) {
                return new Made(label, file.read(file.pick("images", "image")), Double.NaN);
            }
        }
    }

    /** Images that were made elsewhere, in so many seconds each. They are a stack, or a single one. */
    record Made(String label, FloatArray images, double seconds) implements Method {
        /** Returns one for each pair of a benchmark. */
        List<FloatArray> each(Benchmark benchmark) {
            int[] shape = benchmark.setup().grid().shape();
            FloatArray stack = images.rank() == shape.length ? FloatArray.stack(List.of(images)) : images;
            int count = benchmark.pairs().size();
            if (stack.rank() != shape.length + 1
                    || stack.size(0) != count
                    || !Arrays.equals(stack.frame(0).shape(), shape)) {
                throw new InputException(
                        "Its images are %s, but there are %d of %s to score. Check --limit and --split.",
                        images, count, FloatArray.describe(shape));
            } else if (!stack.isFinite()) {
                throw new InputException("Its images hold NaN or infinity.");
            }
            return IntStream.range(0, count).mapToObj(stack::frame).toList();
        }
    }

    /**
     * Returns a row of a solver with some settings, of which {@code weights} names a file and a role's name a component.
     *
     * @param shared the components and options of all rows. Its options go to those rows that have them
     */
    static Method solved(Workbench bench, String label, String solver, List<Setting> settings, Choice shared) {
        Selection selection = Workbench.selection(shared)
                .withoutWeights()
                .lenient(bench.plugins())
                .with(Role.SOLVER, solver);
        for (Setting setting : settings) {
            Optional<Role<?>> role = Stream.<Role<?>>of(
                            Role.FORWARD, Role.INVERSE, Role.PRIOR, Role.PRIMAL, Role.CORRECTION)
                    .filter(each -> List.of(each.key(), each.key() + "-network").contains(setting.key()))
                    .filter(each -> !List.of("true", "false").contains(setting.value()))
                    .findFirst();
            selection = setting.key().equals("weights")
                    ? selection.withWeights(Path.of(setting.value()))
                    : role.isPresent()
                            ? selection.with(role.get(), setting.value())
                            : selection.withSettings(List.of(setting));
        }
        return new Solved(label, selection);
    }

    /** Returns the rows of some solvers' names. Weights go to the solver that they are for, and each file gets a row of its own. */
    static List<Method> named(Workbench bench, List<String> solvers, List<Path> weights, Choice choice) {
        Selection given = Workbench.selection(choice).withoutWeights();
        List<Path> left = new ArrayList<>(weights);
        List<String> names = new ArrayList<>(solvers);
        List<Optional<Path>> files = new ArrayList<>();
        for (String name : solvers) {
            Optional<Path> own =
                    left.stream().filter(file -> ownerOf(file).equals(name)).findFirst();
            own.ifPresent(left::remove);
            files.add(own);
        }
        if (weights.size() == 1 && !left.isEmpty()) {
            // One file that no row is for goes to all. Then auto takes it, and any other says whose it is.
            names = new ArrayList<>(solvers.isEmpty() ? List.of(Selection.AUTO) : solvers);
            files = new ArrayList<>(Collections.nCopies(names.size(), Optional.of(left.remove(0))));
        }
        for (Path file : left) {
            names.add(ownerOf(file));
            files.add(Optional.of(file));
        }
        Selection each = names.size() > 1 ? given.lenient(bench.plugins()) : given;
        List<Method> rows = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            String name = names.get(i);
            int twins = Collections.frequency(names.subList(0, i), name);
            rows.add(new Solved(
                    twins == 0 ? name : name + " (" + (twins + 1) + ")",
                    files.get(i).map(each::withWeights).orElse(each).with(Role.SOLVER, name)));
        }
        return rows;
    }

    private static String ownerOf(Path weights) {
        return Selection.NONE.withWeights(weights).solverOfWeights().orElse(Selection.AUTO);
    }
}
