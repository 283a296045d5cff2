package patina.spi;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** How strongly an absorber takes up light at each wavelength, in any unit. It is linear between the given wavelengths. */
public final class Spectrum {
    private final String name;
    private final NavigableMap<Double, Double> absorption;

    private Spectrum(String name, NavigableMap<Double, Double> absorption) {
        this.name = name;
        this.absorption = absorption;
    }

    /** Returns the spectrum of a name in lower-case letters, digits and underscores, at wavelengths in nm in any order. */
    public static Spectrum of(String name, double[] nanometres, double[] values) {
        if (!name.matches("[a-z0-9_]{1,64}")) {
            throw new InputException(
                    "'%s' is no name for an absorber; use lower-case letters, digits and underscores.", name);
        } else if (nanometres.length == 0 || nanometres.length != values.length) {
            throw new InputException(
                    "The spectrum %s has %d wavelengths and %d values. Give one value for each.",
                    name, nanometres.length, values.length);
        }
        NavigableMap<Double, Double> absorption = new TreeMap<>();
        for (int i = 0; i < values.length; i++) {
            Double before = absorption.put(
                    Checks.positive("wavelength", nanometres[i]), Checks.finite("absorption", values[i]));
            if (before != null && before != values[i]) {
                throw new InputException(
                        "The spectrum %s has two values at %s nm. Keep one.", name, Checks.brief(nanometres[i]));
            }
        }
        return new Spectrum(name, absorption);
    }

    /** Returns the absorber's name. */
    public String name() {
        return name;
    }

    /** Returns the absorption at a wavelength in nm, or throws an {@link InputException} outside the spectrum. */
    public double at(double nanometres) {
        Map.Entry<Double, Double> below = absorption.floorEntry(nanometres);
        Map.Entry<Double, Double> above = absorption.ceilingEntry(nanometres);
        if (below == null || above == null) {
            throw new InputException(
                    "%s nm lies outside the spectrum of %s, which runs from %s to %s nm. Leave that wavelength out, or give a table that has it.",
                    Checks.brief(nanometres),
                    name,
                    Checks.brief(absorption.firstKey()),
                    Checks.brief(absorption.lastKey()));
        }
        return below.equals(above)
                ? below.getValue()
                : below.getValue()
                        + (nanometres - below.getKey())
                                / (above.getKey() - below.getKey())
                                * (above.getValue() - below.getValue());
    }
}
