package patina.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import patina.spi.FloatArray;
import patina.spi.InputException;
import patina.spi.io.Scan;
import patina.spi.io.StoredArray;

/** Recorded data in a file: which array it is, how its axes lie, and the flags that describe it. */
final class Measurement {
    final Arguments arguments;
    final SetupFlags setupFlags;
    final StoredArray array;
    final Frames frames;
    final List<Double> wavelengths;

    Measurement(InputFile file, Arguments flags, Session session) {
        Optional<Scan> scan = file.scan();
        array = scan.map(Scan::data).orElseGet(() -> file.pick("data"));
        wavelengths = scan.map(Scan::wavelengths).orElse(List.of());
        FileDefaults defaults = FileDefaults.of(
                file, scan, array.type().contains("int") ? flags.withDefault(Flag.OFFSET, "remove") : flags);
        arguments = defaults.arguments();
        setupFlags = new SetupFlags(defaults, session);
        // A scanner's format lists a plane's detectors along one axis.
        boolean listed = scan.filter(found -> !found.positions().isEmpty()).isPresent();
        int frameRank = listed ? 2 : 1 + setupFlags.sensorFlags.axes();
        frames = new Frames(
                file,
                array,
                scan.filter(found -> !flags.has(Flag.ORDER)).map(Scan::axes).orElseGet(() -> axes(file, frameRank)),
                frameRank,
                arguments);
    }

    /** Returns the sizes of the output's leading axes, without those that hold one wavelength or a file's only frame. */
    int[] stack() {
        int[] stack = frames.stack();
        return stack.length == 2 && stack[1] == 1
                ? Arrays.stream(stack).limit(1).filter(size -> size > 1).toArray()
                : stack;
    }

    private List<Integer> axes(InputFile file, int frameRank) {
        int[] shape = array.shape();
        List<Integer> axes =
                new ArrayList<>(IntStream.range(0, shape.length).boxed().toList());
        if (shape.length >= frameRank
                && timeIsLast(file, Arrays.copyOfRange(shape, shape.length - frameRank, shape.length))) {
            Collections.rotate(axes.subList(shape.length - frameRank, shape.length), 1);
        }
        return axes;
    }

    private boolean timeIsLast(InputFile file, int[] frame) {
        Optional<String> order = arguments.word(Flag.ORDER);
        if (order.isPresent()) {
            return order.get().equals("detector-time");
        }
        int ifFirst = FloatArray.count(Arrays.copyOfRange(frame, 1, frame.length));
        int ifLast = FloatArray.count(Arrays.copyOf(frame, frame.length - 1));
        Optional<Integer> detectors = setupFlags.sensorFlags.detectors();
        if (detectors.isPresent()) {
            return detectors.get() != ifFirst && detectors.get() == ifLast;
        }
        boolean sizeAgrees = arguments
                .sizes(Flag.SIZE)
                .filter(size -> size[size.length - 1] == ifFirst)
                .isPresent();
        if (frame.length == 2 && frame[1] > 2 * frame[0] && !sizeAgrees) {
            throw new InputException(
                    "%s is %s, which could be %d detectors (--order detector-time) or %d (--order time-detector). Give one of those, or --detectors N.",
                    file.path, FloatArray.describe(frame), frame[0], frame[1]);
        }
        return false;
    }
}
