package patina.viewer;

import java.util.List;
import java.util.Optional;
import patina.embed.Plan;
import patina.embed.ScanFile;
import patina.options.ScanOptions;
import patina.spi.Monitor;
import patina.spi.Setting;

/** What an image starts from: a place, any plan, and the flags over that. It is what the command would be given. */
record Basis(OpenScan.Place place, Optional<Plan> plan, ScanOptions flags) {
    /** Returns a place under a plan and nothing else. */
    static Basis of(OpenScan.Place place, Plan plan) {
        return new Basis(place, Optional.of(plan), place.options());
    }

    Basis with(ScanOptions more) {
        return new Basis(place, plan, more.over(flags));
    }

    /** Returns it under the sliders that were moved. */
    Basis tuned(List<Setting> sliders) {
        return with(Tuning.options(sliders));
    }

    /** Returns all that it says. */
    ScanOptions options() {
        return plan.map(known -> flags.over(known.options())).orElse(flags);
    }

    /** Opens the file for one piece of work, since the interrupt that cancels work closes what it is reading. */
    ScanFile open(Launch launch, Monitor monitor) {
        return launch.patina().scan(launch.reachable(place.index()), plan, flags, monitor);
    }

    /** Takes a file that is open already. */
    ScanFile within(ScanFile file, Monitor monitor) {
        return plan.map(known -> file.with(known, flags, monitor)).orElseGet(() -> file.with(flags, monitor));
    }
}
