package patina.formats.ithera;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A scan's pulses as frames and wavelengths. A sweep goes through the wavelengths in the header's order, and may store several shots at each
 * before it tunes on. Each of those shots belongs to a frame of its own.
 */
final class Sweeps {
    /** The stage has moved if its reading changes by more than so many metres. */
    private static final double STAGE_JITTER = 5e-5;

    /** The shots that a sweep stores at each wavelength. */
    final int shots;

    /** Whether the scan ends within a sweep, which is then left out. */
    final boolean unfinished;

    private final List<Double> nanometres;

    /** The places of whole sweeps, in the order of time. A pulse that was not stored leaves its place empty. */
    private final List<Optional<Header.Shot>> places = new ArrayList<>();

    /** Sorts those of a header's pulses that lie among so many in a file. */
    Sweeps(Header header, int stored, String file) throws IOException {
        if (header.shots.isEmpty()) {
            throw new IOException("its iThera header lists no frames");
        }
        nanometres = header.nanometres;
        List<Header.Shot> present =
                header.shots.stream().takeWhile(shot -> shot.index() < stored).toList();
        shots = Math.max(
                1, usualRun(header.shots.stream().map(Header.Shot::nanometres).toList()) / usualRun(nanometres));
        int length = shots * nanometres.size();
        if (present.size() < length || header.shots.size() - present.size() > length) {
            throw new IOException(file + " is cut short: it holds " + present.size() + " of the header's "
                    + header.shots.size() + " pulses, in sweeps of " + length);
        }
        place(present, length);
        unfinished = places.size() % length > 0 || present.size() < header.shots.size();
        places.subList(places.size() / length * length, places.size()).clear();
    }

    /** Returns the commonest length of a run of equal values, or 1 if all are equal. */
    private static int usualRun(List<Double> values) {
        Map<Integer, Integer> counts = new TreeMap<>(Comparator.reverseOrder());
        int start = 0;
        for (int i = 1; i <= values.size(); i++) {
            if (i == values.size() || Math.abs(values.get(i) - values.get(start)) > 1) {
                counts.merge(i - start, 1, Integer::sum);
                start = i;
            }
        }
        return counts.containsKey(values.size())
                ? 1
                : Collections.max(counts.entrySet(), Map.Entry.comparingByValue())
                        .getKey();
    }

    /** Gives each pulse the next place of its wavelength. Where the header tells sweeps apart, a new one starts at the first wavelength. */
    private void place(List<Header.Shot> pulses, int length) throws IOException {
        boolean told = 2
                        * IntStream.range(1, pulses.size())
                                .filter(i -> isNewSweep(pulses.get(i - 1), pulses.get(i)))
                                .count()
                < 3.0 * pulses.size() / length;
        int skipped = 0;
        for (int i = 0; i < pulses.size(); i++) {
            Header.Shot pulse = pulses.get(i);
            boolean fresh = told && i > 0 && isNewSweep(pulses.get(i - 1), pulse);
            while ((fresh && places.size() % length > 0)
                    || Math.abs(pulse.nanometres() - nanometres.get(places.size() % length / shots)) > 1) {
                fresh &= places.size() % length > 0;
                places.add(Optional.empty());
                if (++skipped > Math.max(1, pulses.size() / 4)) {
                    throw new IOException(
                            "pulse " + i + " is at " + pulse.nanometres() + " nm, out of the order of its sweep");
                }
            }
            places.add(Optional.of(pulse).filter(stored -> stored.index() >= 0));
        }
    }

    private static boolean isNewSweep(Header.Shot before, Header.Shot next) {
        return !before.sweep().equals(next.sweep()) || Math.abs(before.position() - next.position()) > STAGE_JITTER;
    }

    int frames() {
        return places.size() / nanometres.size();
    }

    /** Returns a frame's pulse at a wavelength, unless it is missing. */
    Optional<Header.Shot> at(int frame, int wavelength) {
        return places.get((frame / shots * nanometres.size() + wavelength) * shots + frame % shots);
    }

    /** Returns a value for each frame and wavelength, which is NaN for a missing pulse. */
    List<Double> ofPulses(ToDoubleFunction<Header.Shot> value) {
        return IntStream.range(0, places.size())
                .mapToObj(i -> at(i / nanometres.size(), i % nanometres.size())
                        .map(value::applyAsDouble)
                        .orElse(Double.NaN))
                .toList();
    }

    /** Returns the value of each frame's first pulse, or of the next that is there. */
    List<Double> ofFrames(ToDoubleFunction<Header.Shot> value) {
        return IntStream.range(0, frames())
                .mapToObj(frame -> IntStream.range(frame * nanometres.size(), places.size())
                        .mapToObj(i -> at(i / nanometres.size(), i % nanometres.size()))
                        .filter(Optional::isPresent)
                        .findFirst()
                        .map(pulse -> value.applyAsDouble(pulse.orElseThrow()))
                        .orElse(Double.NaN))
                .toList();
    }
}
