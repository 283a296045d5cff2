package patina.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import patina.host.Role;
import patina.host.Selection;
import patina.services.Dataset;
import patina.services.DatasetFiles;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.Setup;

/**
 * Images with their noisy data, to score solvers on.
 *
 * @param name what to call it
 * @param setup how the data was recorded
 * @param pairs the images and their data
 */
record Benchmark(String name, Setup setup, List<Dataset.Pair> pairs) {
    /**
     * Reads a data set from {@code patina dataset}, or any file with {@code p0}, {@code data} and a setup. Of {@code
     * FILE:NAME}, which names images, it simulates the data in the setup of the flags.
     */
    static Benchmark read(String reference, Arguments arguments, Session session) {
        Path path = Path.of(reference);
        if (!InputFile.pathOf(reference).equals(path)) {
            return fromImages(reference, arguments, session);
        }
        Benchmark whole = Formats.endsIn(path, List.of("h5", "hdf5"))
                ? fromDataset(path, arguments, session)
                : fromArrays(reference, arguments, session);
        if (whole.pairs.isEmpty()) {
            throw new InputException("%s has no pairs in that part. Make a larger data set.", path);
        }
        return new Benchmark(
                whole.name,
                whole.setup,
                whole.pairs.stream()
                        .limit(arguments.integer(Flag.LIMIT, 1).orElse(Integer.MAX_VALUE))
                        .toList());
    }

    /** Simulates the data of images with the simulator, and adds the paper's noise. */
    static Benchmark simulate(String name, List<FloatArray> images, Setup setup, Arguments arguments, Session session) {
        List<Dataset.Pair> clean = DatasetCommand.simulate(
                images, setup, Selection.NONE.with(Role.FORWARD, SimulateCommand.simulator(setup)), session);
        double snr = arguments.number(Flag.SNR).orElse(DatasetCommand.PAPER_SNR);
        return new Benchmark(
                name, setup, new Dataset(setup, snr, "", List.of(), List.of(), clean).noisy(Dataset.Split.TEST, snr));
    }

    private static Benchmark fromImages(String reference, Arguments arguments, Session session) {
        if (arguments.has(Flag.SPLIT)) {
            throw new InputException("--split picks a part of a data set, but %s names images. Drop it.", reference);
        }
        try (InputFile file = new InputFile(reference, session.plugins())) {
            SetupFlags flags = new SetupFlags(FileDefaults.of(file, Optional.empty(), arguments), session);
            FloatArray read = file.read(file.pick());
            FloatArray stack =
                    read.rank() > (flags.sensorFlags.isVolume() ? 3 : 2) ? read : FloatArray.stack(List.of(read));
            List<FloatArray> images = IntStream.range(0, stack.size(0))
                    .limit(arguments.integer(Flag.LIMIT, 1).orElse(Integer.MAX_VALUE))
                    .mapToObj(stack::frame)
                    .toList();
            Setup setup = flags.forImage(images.get(0).shape());
            return checked(file.path, setup, simulate("", images, setup, arguments, session).pairs);
        }
    }

    private static Benchmark fromDataset(Path path, Arguments arguments, Session session) {
        Dataset.Split split =
                Dataset.Split.valueOf(arguments.word(Flag.SPLIT).orElse("test").toUpperCase(Locale.ROOT));
        Dataset dataset = session.plugins().require(DatasetFiles.class).read(path, Set.of(split));
        Setup setup = new SetupFlags(FileDefaults.of(dataset.setup(), arguments), session)
                .forData(dataset.setup().dataShape());
        return checked(
                path, setup, dataset.noisy(split, arguments.number(Flag.SNR).orElse(dataset.snr())));
    }

    private static Benchmark fromArrays(String reference, Arguments arguments, Session session) {
        if (arguments.has(Flag.SNR) || arguments.has(Flag.SPLIT)) {
            throw new InputException(
                    "--snr and --split apply to a data set from 'patina dataset'; %s is scored as it is. Drop them.",
                    reference);
        }
        try (InputFile file = new InputFile(reference, session.plugins())) {
            Function<String, FloatArray> read = name -> file.read(file.find(name)
                    .orElseThrow(() -> new InputException(
                            "%s has no array '%s'. Give a data set, or a file with p0, data, dx, dt and sound_speed.",
                            file.path, name)));
            int rank = arguments.is(Flag.SENSOR, "plane") ? 3 : 2;
            UnaryOperator<FloatArray> stacked =
                    array -> array.rank() == rank ? FloatArray.stack(List.of(array)) : array;
            FloatArray images = stacked.apply(read.apply("p0"));
            FloatArray data = stacked.apply(read.apply("data"));
            if (images.rank() != rank + 1 || data.rank() != rank + 1 || images.size(0) != data.size(0)) {
                throw new InputException(
                        "In %s, p0 is %s and data is %s. Give as many images as frames of data, frames first.",
                        file.path, images, data);
            }
            Arguments sized = arguments.withDefault(Flag.SIZE, images.frame(0).toString());
            Setup setup = new SetupFlags(FileDefaults.of(file, Optional.empty(), sized), session)
                    .forData(data.frame(0).shape());
            return checked(
                    file.path,
                    setup,
                    IntStream.range(0, images.size(0))
                            .mapToObj(i -> new Dataset.Pair(images.frame(i), data.frame(i)))
                            .toList());
        }
    }

    private static Benchmark checked(Path path, Setup setup, List<Dataset.Pair> pairs) {
        for (Dataset.Pair pair : pairs) {
            if (!Arrays.equals(pair.image().shape(), setup.grid().shape())
                    || pair.image().statistics().getMax() <= 0) {
                throw new InputException(
                        "An image of %s is empty or is not %s, so it cannot be scored. Check the file and --size.",
                        path, FloatArray.describe(setup.grid().shape()));
            }
        }
        return new Benchmark(path.getFileName().toString(), setup, pairs);
    }
}
