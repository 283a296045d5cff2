package patina.viewer;

import java.util.Optional;
import patina.embed.Patina;
import patina.embed.Plan;
import patina.embed.Viewer;
import patina.options.Field;
import patina.options.ScanOptions;
import patina.storage.Links;
import patina.storage.Reference;

/** What the viewer was started with. Only this can name a file. */
record Launch(Patina patina, Viewer.Shelf shelf, ScanOptions flags, Optional<Plan> plan, Solvers solvers) {
    /** Returns how to read a scan. A plan's word on that stays when its calibration is dropped, since a bare array needs it. */
    ScanOptions options() {
        return plan.map(known -> flags.over(known.options().without(Field.POSITION)))
                .orElse(flags);
    }

    /** Returns a scan's reference, unless a link has come to lead out of the folder. */
    String reachable(int index) {
        String reference = shelf.scans().get(index).reference();
        if (shelf.within()
                .filter(folder ->
                        !Links.stayWithin(folder, Reference.of(reference).path()))
                .isPresent()) {
            throw new Guard.Refusal(403, "This scan is gone, or a link leads out of the folder.");
        }
        return reference;
    }
}
