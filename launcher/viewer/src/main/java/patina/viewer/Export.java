package patina.viewer;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import patina.embed.Regions;
import patina.storage.Reference;
import patina.storage.Shell;

/**
 * The command that gives a result again, and the files that it reads. Their names hold a checksum, so that no export takes another's file.
 *
 * @param files the texts by their names
 * @param where says where the image on the screen lies in the command's output
 */
record Export(String command, Map<String, String> files, String where) {
    /** Takes an unmixed quantity, or an empty text for the image at a wavelength. Regions are measured if the images can be unmixed. */
    static Export of(Launch launch, Result result, String quantity, int wavelength, Regions regions) {
        OpenScan.Place place = result.order.place();
        String reference = launch.shelf().scans().get(place.index()).reference();
        Map<String, String> files = new LinkedHashMap<>();
        List<String> words = new ArrayList<>(List.of(
                "patina",
                "reconstruct",
                Reference.of(reference).absolute().toString(),
                "--plan",
                add(files, reference, result.plan.json(), ".plan.json")));
        launch.solvers().filesFor(result.plan).forEach(file -> words.addAll(List.of("--set", file.toString())));
        // A stage may look at every frame and wavelength.
        boolean whole = Result.hasStages(result.plan.choice());
        if (!whole && place.frames() > 1) {
            words.addAll(List.of("--frames", Integer.toString(result.order.frame())));
        }
        List<String> commands = new ArrayList<>();
        if (quantity.isEmpty()) {
            boolean one = !whole && result.quantities().wavelengths() > 1;
            commands.add(command(words, one ? "--wavelengths " + wavelength + " -o image.npy" : "-o image.npy"));
        }
        boolean measured = !regions.shapes().isEmpty()
                && result.objectionToUnmixing.isEmpty()
                && !result.quantities().names().isEmpty();
        if (measured || !quantity.isEmpty()) {
            List<String> unmix = new ArrayList<>(List.of("patina", "unmix", "images.h5"));
            if (!launch.shelf().spectra().isEmpty()) {
                unmix.addAll(
                        List.of("--spectra", String.join(",", launch.shelf().spectra())));
            }
            if (measured) {
                unmix.addAll(List.of("--regions", add(files, reference, regions.geoJson(), ".geojson")));
            }
            commands.add(command(words, "-o images.h5"));
            commands.add(command(unmix, measured ? "--table regions.csv -o unmixed.h5" : "-o unmixed.h5"));
        }
        return new Export(String.join(" && ", commands), files, where(result, quantity, wavelength, whole));
    }

    private static String where(Result result, String quantity, int wavelength, boolean whole) {
        List<String> parts = new ArrayList<>();
        if (whole && result.order.place().frames() > 1) {
            parts.add("frame " + result.order.frame());
        }
        if (!quantity.isEmpty()) {
            parts.add(quantity);
        } else if (whole && result.quantities().wavelengths() > 1) {
            parts.add("wavelength " + wavelength);
        }
        parts.add(quantity.isEmpty() ? "image.npy" : "unmixed.h5");
        return String.join(" of ", parts);
    }

    private static String command(List<String> words, String plain) {
        return Shell.command(words) + " " + plain;
    }

    /** Browsers change unusual characters in a download's name, so the name has none. */
    private static String add(Map<String, String> files, String reference, String text, String ending) {
        CRC32 checksum = new CRC32();
        checksum.update(text.getBytes(StandardCharsets.UTF_8));
        String stem =
                Description.nameOf(reference).replaceFirst("\\.[^.]*$", "").replaceAll("[^A-Za-z0-9]+", "_");
        String name = stem + "-" + HexFormat.of().toHexDigits((int) checksum.getValue()) + ending;
        files.put(name, text);
        return name;
    }
}
