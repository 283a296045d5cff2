package patina.saved;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import patina.spi.Element;
import patina.spi.FloatArray;
import patina.spi.ImpulseResponse;
import patina.spi.PassBand;
import patina.spi.Placement;
import patina.spi.Position;
import patina.spi.Setup;
import patina.spi.Transducer;

/** The parts of a {@link Setup}'s JSON that describe the scanner. All but a Gaussian response need format version 2. */
final class InstrumentJson {
    private static final Gson GSON = new Gson();

    private record Impulse(List<Float> samples, double dt, double zeroDelay, boolean phased) {}

    private record StoredElement(double width, @Nullable Position normal, double gain, double delay) {}

    private InstrumentJson() {}

    /** Returns the parts that version 1 has no place for. */
    static JsonObject ofVersion2(Setup setup) {
        JsonObject json = new JsonObject();
        setup.transducer().ifPresent(response -> {
            if (response.constantPhase() != 0) {
                json.addProperty("phase", response.constantPhase());
            }
            response.impulseResponse().ifPresent(impulse -> json.add("impulse_response", write(impulse, response)));
        });
        if (!setup.elements().stream().allMatch(Element.POINT::equals)) {
            json.add(
                    "elements",
                    GSON.toJsonTree(setup.elements().stream()
                            .map(each -> new StoredElement(
                                    each.width(), each.normal().orElse(null), each.gain(), each.delay()))
                            .toList()));
        }
        setup.passBand().ifPresent(band -> json.add("pass_band", GSON.toJsonTree(band)));
        if (setup.blankedSamples() > 0) {
            json.addProperty("blanked_samples", setup.blankedSamples());
        }
        setup.sliceThickness().ifPresent(metres -> json.addProperty("slice_thickness", metres));
        if (!setup.placement().equals(setup.toBuilder().placement(null).build().placement())) {
            json.add("placement", GSON.toJsonTree(setup.placement()));
        }
        return json;
    }

    /** Sets whichever parts the JSON has. */
    static Setup.Builder read(JsonObject json, Setup.Builder setup) {
        if (json.has("elements")) {
            setup.elements(Stream.of(GSON.fromJson(json.get("elements"), StoredElement[].class))
                    .map(InstrumentJson::element)
                    .toList());
        }
        if (json.has("slice_thickness")) {
            setup.sliceThickness(OptionalDouble.of(json.get("slice_thickness").getAsDouble()));
        }
        return setup.transducer(json.has("bandwidth") ? transducer(json) : null)
                .passBand(GSON.fromJson(json.get("pass_band"), PassBand.class))
                .blankedSamples(
                        json.has("blanked_samples")
                                ? json.get("blanked_samples").getAsInt()
                                : 0)
                .placement(GSON.fromJson(json.get("placement"), Placement.class));
    }

    private static JsonElement write(ImpulseResponse impulse, Transducer response) {
        float[] samples = impulse.samples();
        return GSON.toJsonTree(new Impulse(
                IntStream.range(0, samples.length).mapToObj(n -> samples[n]).toList(),
                impulse.dt(),
                impulse.zeroDelay(),
                response.hasMeasuredPhase()));
    }

    private static Transducer transducer(JsonObject json) {
        Transducer response = Transducer.gaussian(
                json.get("centre_frequency").getAsDouble(),
                json.get("bandwidth").getAsDouble());
        if (json.has("impulse_response")) {
            Impulse impulse = GSON.fromJson(json.get("impulse_response"), Impulse.class);
            float[] samples = FloatArray.generate(impulse.samples::get, impulse.samples.size())
                    .values();
            response = Transducer.measured(ImpulseResponse.of(samples, impulse.dt, impulse.zeroDelay));
            response = impulse.phased ? response : response.withoutPhase();
        }
        return json.has("phase") ? response.withPhase(json.get("phase").getAsDouble()) : response;
    }

    private static Element element(StoredElement stored) {
        Element element =
                Element.POINT.withWidth(stored.width).withGain(stored.gain).withDelay(stored.delay);
        return stored.normal == null ? element : element.withNormal(stored.normal);
    }
}
