package patina.spi;

/** What is known of one light pulse. It is immutable. A number that the file does not give is NaN. */
public final class Pulse {
    private final double seconds;
    private final double nanometres;
    private final double energy;

    private Pulse(double seconds, double nanometres, double energy) {
        this.seconds = seconds;
        this.nanometres = nanometres;
        this.energy = energy;
    }

    /** Returns a pulse of some time, wavelength and energy. */
    public static Pulse of(double seconds, double nanometres, double energy) {
        return new Pulse(seconds, nanometres, energy);
    }

    /** Returns its frame's time from the file's first frame. */
    public double seconds() {
        return seconds;
    }

    /** Returns its wavelength. */
    public double nanometres() {
        return nanometres;
    }

    /** Returns its energy, in the file's unit. */
    public double energy() {
        return energy;
    }
}
