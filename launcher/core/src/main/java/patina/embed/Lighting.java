package patina.embed;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import patina.host.Contexts;
import patina.host.Plugins;
import patina.host.Role;
import patina.host.Selection;
import patina.saved.Architecture;
import patina.scan.StoredImages;
import patina.spi.FloatArray;
import patina.spi.Fluence;
import patina.spi.FluenceProvider;
import patina.spi.InputException;
import patina.spi.Medium;
import patina.spi.Monitor;
import patina.spi.Setup;

/** Takes the fading of light out of a file's frames, slice by slice: in the couplant, and in the tissue. */
final class Lighting implements AutoCloseable {
    private final StoredImages images;
    private final Contexts contexts;
    private final List<Fluence> slices = new ArrayList<>();

    Lighting(Plugins plugins, Absorbers wanted, StoredImages images, Optional<FloatArray> outline, Monitor monitor) {
        this.images = images;
        contexts = new Contexts(plugins, Selection.NONE.withSettings(wanted.assumptions()));
        try {
            FluenceProvider provider =
                    plugins.named(Role.FLUENCE, wanted.fluence().orElseThrow());
            if (!images.hasPixel()) {
                throw new InputException("The correction for light needs the size of a pixel. Give it with --pixel.");
            }
            Setup setup = images.setup();
            for (int slice = 0; slice < Math.max(1, images.positions().size()); slice++) {
                Medium medium = setup.medium().withOutline(outline.isPresent() ? slice(outline.get(), slice) : null);
                slices.add(provider.create(contexts.of(
                        Role.FLUENCE, provider, setup.toBuilder().medium(medium).build(), monitor::note)));
            }
            contexts.rest().settings().stream().findFirst().ifPresent(unknown -> {
                throw new InputException(
                        "'%s' has no option '%s'. See 'patina plugins'.", provider.name(), unknown.key());
            });
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    Architecture addedTo(Architecture method) {
        return contexts.addedTo(method);
    }

    List<FloatArray> corrected(List<FloatArray> frame) {
        List<FloatArray> result = IntStream.range(0, frame.size())
                .mapToObj(w -> FloatArray.generate(
                        i -> frame.get(w).values()[i] / images.transmission(w),
                        frame.get(w).shape()))
                .toList();
        for (int k = 0; k < slices.size(); k++) {
            int slice = k;
            List<FloatArray> own =
                    result.stream().map(image -> slice(image, slice)).toList();
            List<Integer> present = IntStream.range(0, own.size())
                    .filter(w -> own.get(w).isFinite())
                    .boxed()
                    .toList();
            List<FloatArray> fluences = present.isEmpty()
                    ? List.of()
                    : slices.get(slice)
                            .of(
                                    present.stream().map(own::get).toList(),
                                    present.stream()
                                            .map(images.wavelengths()::get)
                                            .toList());
            for (int n = 0; n < present.size(); n++) {
                float[] light = fluences.get(n).values();
                float[] values = result.get(present.get(n)).values();
                for (int i = 0; i < light.length; i++) {
                    values[slice * light.length + i] /= light[i];
                }
            }
        }
        return result;
    }

    private FloatArray slice(FloatArray image, int index) {
        return images.positions().size() > 1 ? image.frame(index) : image;
    }

    @Override
    public void close() {
        contexts.close();
    }
}
