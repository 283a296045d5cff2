package patina.spi;

import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the sound travels through. A map has the shape of the grid, and its edge values continue beyond it unless there are {@link Surroundings}. */
public final class Medium {
    private final FloatArray soundSpeed;
    private final FloatArray density;
    private final double alphaCoefficient;
    private final double alphaPower;

    private final @Nullable Couplant couplant;
    private final @Nullable FloatArray outline;
    private final @Nullable Surroundings surroundings;
    private final DoubleSummaryStatistics speeds;

    private Medium(
            FloatArray soundSpeed,
            FloatArray density,
            double alphaCoefficient,
            double alphaPower,
            @Nullable Couplant couplant,
            @Nullable FloatArray outline,
            @Nullable Surroundings surroundings) {
        this.surroundings = surroundings;
        this.soundSpeed = soundSpeed;
        this.density = density;
        this.alphaCoefficient = alphaCoefficient;
        this.alphaPower = alphaPower;
        this.couplant = couplant;
        this.outline = outline;
        speeds = soundSpeed.statistics();
        if (couplant != null && soundSpeed.rank() > 0) {
            throw new InputException("A couplant goes with one speed for the tissue under it, and not with a map.");
        }
    }

    /** Returns a uniform medium without absorption, of the given speed in m/s and a density of 1000 kg/m^3. */
    public static Medium of(double soundSpeed) {
        return new Medium(checked("sound speed", scalar(soundSpeed)), scalar(1000), 0, 1.5, null, null, null);
    }

    /** Returns this medium with one speed in m/s. */
    public Medium withSoundSpeed(double speed) {
        return withSoundSpeed(scalar(speed));
    }

    /** Returns this medium with other speeds in m/s: a map, or an array of rank 0 for one value. */
    public Medium withSoundSpeed(FloatArray speeds) {
        return new Medium(
                checked("sound speed", speeds), density, alphaCoefficient, alphaPower, couplant, outline, null);
    }

    /** Returns this medium with other densities in kg/m^3: a map, or an array of rank 0 for one value. */
    public Medium withDensity(FloatArray densities) {
        return new Medium(
                soundSpeed,
                checked("density", densities),
                alphaCoefficient,
                alphaPower,
                couplant,
                outline,
                surroundings);
    }

    /** Returns this medium absorbing {@code coefficient * f^power} dB/cm at {@code f} MHz. */
    public Medium withAbsorption(double coefficient, double power) {
        if (!(Checks.finite("absorption coefficient", coefficient) >= 0 && power > 0 && power < 3)) {
            throw new InputException(
                    "Absorption needs a coefficient of 0 or more and a power between 0 and 3, not %s and %s.",
                    coefficient, power);
        }
        return new Medium(soundSpeed, density, coefficient, power, couplant, outline, surroundings);
    }

    /** Returns this medium under a probe's couplant; null stands for none. Its own speed is then that of the tissue. */
    public Medium withCouplant(@Nullable Couplant layer) {
        return new Medium(soundSpeed, density, alphaCoefficient, alphaPower, layer, outline, surroundings);
    }

    /** Returns this medium with the place of the body in it: a map that is not 0 inside. Null stands for an unknown one. */
    public Medium withOutline(@Nullable FloatArray inside) {
        FloatArray mask =
                inside == null ? null : FloatArray.generate(i -> inside.values()[i] == 0 ? 0 : 1, inside.shape());
        return new Medium(soundSpeed, density, alphaCoefficient, alphaPower, couplant, mask, null);
    }

    /** Returns this medium with what lies beyond the image; null stands for the values at its edge. Other speeds, or another outline, drop it. */
    public Medium withSurroundings(@Nullable Surroundings whole) {
        return new Medium(soundSpeed, density, alphaCoefficient, alphaPower, couplant, outline, whole);
    }

    /** Returns what lies beyond the image. Only operators that {@link Provider#handlesSurroundings} get a medium with that. */
    public Optional<Surroundings> surroundings() {
        return Optional.ofNullable(surroundings);
    }

    /** Returns the probe's couplant. Only operators that {@link Provider#handlesCouplant} get a medium with one. */
    public Optional<Couplant> couplant() {
        return Optional.ofNullable(couplant);
    }

    /** Returns a map that is 1 inside the body and 0 in the water round it, if that is known. Do not change it. */
    public Optional<FloatArray> outline() {
        return Optional.ofNullable(outline);
    }

    /** Returns the least speed in m/s, those of the couplant and the surroundings included. */
    public double slowest() {
        double own = Math.min(speeds.getMin(), couplant == null ? Double.MAX_VALUE : couplant.speed());
        return surroundings == null ? own : Math.min(own, surroundings.medium().slowest());
    }

    /** Returns the greatest speed in m/s, those of the couplant and the surroundings included. */
    public double fastest() {
        double own = Math.max(speeds.getMax(), couplant == null ? 0 : couplant.speed());
        return surroundings == null ? own : Math.max(own, surroundings.medium().fastest());
    }

    private static FloatArray scalar(double value) {
        return FloatArray.of(new float[] {(float) value});
    }

    private static FloatArray checked(String what, FloatArray field) {
        for (float value : field.values()) {
            Checks.positive(what, value);
        }
        return FloatArray.of(field.values().clone(), field.shape());
    }

    /** Returns the speed in m/s, or the mean of its map. */
    public double soundSpeed() {
        return speeds.getAverage();
    }

    /** Returns the speeds, of rank 0 if there is one value. Do not change them. */
    public FloatArray soundSpeeds() {
        return soundSpeed;
    }

    /** Returns the densities, of rank 0 if there is one value. Do not change them. */
    public FloatArray densities() {
        return density;
    }

    /** Returns the absorption in dB / (MHz^power cm). */
    public double alphaCoefficient() {
        return alphaCoefficient;
    }

    /** Returns the exponent of the absorption law. */
    public double alphaPower() {
        return alphaPower;
    }

    /** Tells whether the medium has no maps of speed or density, no couplant and no absorption, as analytic operators require. */
    public boolean isIdeal() {
        return soundSpeed.rank() == 0
                && density.rank() == 0
                && alphaCoefficient == 0
                && couplant == null
                && slowest() == fastest();
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "%s m/s%s",
                Checks.brief(soundSpeed()),
                couplant != null
                        ? " under a couplant of " + Checks.brief(couplant.speed())
                        : isIdeal() ? "" : " on average, with maps or absorption");
    }
}
