package patina.scan;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.spi.FloatArray;
import patina.spi.Setup;
import patina.spi.io.Scan;
import patina.spi.io.StackAxis;

/** Accounts for whatever a file holds that could change the image: it is applied, or named as not applied. */
public final class Metadata {
    private final List<String> applied = new ArrayList<>();
    private final List<String> notApplied = new ArrayList<>();
    private final List<StackAxis> stackAxes = new ArrayList<>();
    private Energies energies = Energies.NONE;

    Metadata(Description known, ScanOptions user, Setup setup, Frames all, boolean swept) {
        known.stored().ifPresent(stored -> applied.add("the setup that it was simulated in"));
        known.scan().ifPresent(scan -> {
            account(!scan.positions().isEmpty(), "detector positions", user, Field.SENSOR);
            account(!scan.fieldOfView().isEmpty(), "field of view", user, Field.SENSOR, Field.SIZE, Field.CENTRE);
            account(scan.dt().isPresent(), "sampling rate", user, Field.DT);
            account(scan.timeZero().isPresent(), "time zero", user, Field.TIME_ZERO);
            account(scan.soundSpeed().isPresent(), "sound speed", user, Field.SOUND_SPEED);
            account(scan.transducer().isPresent(), "detectors' response", user, Field.RESPONSE);
            account(scan.passBand().isPresent(), "pass band", user, Field.BAND_PASS);
            account(scan.elements().stream().anyMatch(each -> each.gain() != 1), "channel gains", user);
            account(!scan.deadChannels().isEmpty(), "dead channels", user);
            boolean wide = scan.elements().stream().anyMatch(each -> each.width() > 0);
            if (wide && setup.grid().dimensions() == 3) {
                notApplied.add("element widths (in a volume)");
            } else {
                account(wide, "element widths", user, Field.ELEMENT_WIDTH);
            }
            account(swept, "the probe's poses", user);
            if (!scan.poses().isEmpty()) {
                notApplied.add("the probe's poses (each frame is in the probe's own coordinates)");
            }
            energies(scan, all);
            scan.stackAxes().forEach(axis -> axis(axis, all));
            notApplied.addAll(scan.notApplied());
        });
    }

    public List<String> applied() {
        return List.copyOf(applied);
    }

    public List<String> notApplied() {
        return List.copyOf(notApplied);
    }

    public boolean hasEnergies() {
        return !energies.equals(Energies.NONE);
    }

    Energies energies() {
        return energies;
    }

    /** Returns the axes that have a value for each of the file's frames or wavelengths. */
    List<StackAxis> stackAxes() {
        return stackAxes;
    }

    /** Returns the time or the wavelength that has a number in the file, or NaN. */
    double valueOn(String axis, int number) {
        return stackAxes.stream()
                .filter(each -> each.name().equals(axis))
                .mapToDouble(each -> each.values().get(number))
                .findFirst()
                .orElse(Double.NaN);
    }

    private void account(boolean present, String what, ScanOptions user, Field<?>... replacing) {
        Optional<Field<?>> replaced = Stream.of(replacing).filter(user::has).findFirst();
        if (present) {
            replaced.ifPresentOrElse(
                    field -> applied.add(what + " (replaced by " + field + ")"), () -> applied.add(what));
        }
    }

    private void energies(Scan scan, Frames all) {
        List<Double> given = scan.pulseEnergies();
        long pulses = (long) all.storedFrames() * all.storedWavelengths();
        Optional<FloatArray> traces = scan.traceEnergies();
        int[] frame = all.frameShape();
        if (traces.filter(table -> table.size(0) != pulses || table.size(1) != FloatArray.count(frame) / frame[0])
                .isPresent()) {
            notApplied.add("pulse energies (" + traces.orElseThrow() + " for " + pulses + " pulses)");
        } else if (!given.isEmpty() && given.size() != pulses) {
            notApplied.add("pulse energies (" + given.size() + " for " + pulses + " pulses)");
        } else if (traces.isPresent() || given.stream().anyMatch(Energies::isValid)) {
            energies = new Energies(given, all.storedWavelengths(), traces);
            applied.add("pulse energies");
        } else if (!given.isEmpty()) {
            notApplied.add("pulse energies (none is above zero)");
        }
    }

    private void axis(StackAxis axis, Frames all) {
        int count = axis.name().equals(StackAxis.TIME) ? all.storedFrames() : all.storedWavelengths();
        if (axis.values().size() == count && axis.values().stream().allMatch(Double::isFinite)) {
            stackAxes.add(axis);
        } else {
            notApplied.add(axis.name() + "s (" + axis.values().size() + " for an axis of " + count + ")");
        }
    }
}
