package patina.experiments;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.SplittableRandom;
import patina.engine.Filters;
import patina.engine.LinearMap;
import patina.engine.Scope;
import patina.engine.Tensors;
import patina.engine.Torch;
import patina.services.Noise;
import patina.spi.FloatArray;
import patina.spi.Setup;

/** What a real scan holds that no model has: an uneven speed, uneven channels, a response that is a little off, and clutter. */
final class ModelErrors {
    private ModelErrors() {}

    /**
     * Returns data with errors of random size.
     *
     * @param clutter the data of another phantom, which stands for sound from outside the plane
     */
    static FloatArray add(FloatArray data, FloatArray clutter, Setup setup, SplittableRandom random) {
        int detectors = setup.sensor().detectors();
        double crossing = setup.grid().pixel() / setup.medium().soundSpeed();
        double[] delays = smooth(detectors, 0.6 * crossing * random.nextDouble(), random);
        double[] gains = smooth(detectors, 0.2 * random.nextDouble(), random);
        double[] strayDelays = smooth(detectors, crossing * random.nextDouble(3, 12), random);
        double[] straySigns = smooth(detectors, 1, random);
        double scatter = 0.1 * random.nextDouble();
        double phase = random.nextBoolean() ? 0 : random.nextDouble(-0.25, 0.25);
        double tilt = random.nextBoolean() ? 0 : random.nextDouble(-0.6, 0.3);
        int[] shape = setup.sensor().shape();
        // Nothing is out of plane for a volume, whose clutter is only echoes.
        double level = (shape.length == 1 ? 0.8 : 0.25) * Math.pow(random.nextDouble(), 2);
        try (NDManager manager = Torch.newManager()) {
            return Scope.value(() -> {
                NDArray own = Filters.delays(manager, setup, d -> delays[d])
                        .then(Filters.complex(
                                manager, setup, f -> Math.exp(tilt * Math.min(1, 2 * f * crossing)), f -> phase))
                        .apply(Tensors.of(manager, data).expandDims(0))
                        .mul(Tensors.table(manager, d -> 1 + gains[d] + scatter * random.nextGaussian(), shape));
                NDArray stray = Filters.delays(manager, setup, d -> strayDelays[d])
                        .apply(Tensors.of(manager, clutter).expandDims(0))
                        .mul(Tensors.table(manager, d -> straySigns[d], shape));
                double scale = level * Tensors.norm(own) / Math.max(1e-30, Tensors.norm(stray));
                return Tensors.toArray(own.add(stray.mul(scale))).frame(0);
            });
        }
    }

    /** Returns data as detectors give it that hear little of waves longer than some 15 to 120 pixels, unknown to the model. */
    static FloatArray withoutLowFrequencies(FloatArray data, Setup setup, SplittableRandom random) {
        double corner = setup.medium().soundSpeed() / setup.grid().pixel() / (15 * Math.pow(8, random.nextDouble()));
        boolean causal = random.nextDouble() < 0.3;
        try (NDManager manager = Torch.newManager()) {
            LinearMap highPass = Filters.complex(
                    manager,
                    setup,
                    f -> Math.pow(f / Math.hypot(f, corner), causal ? 1 : 2),
                    f -> causal ? Math.atan2(corner, f) : 0);
            return Tensors.toArray(highPass.apply(Tensors.of(manager, data).expandDims(0)))
                    .frame(0);
        }
    }

    /** Returns data with noise at an SNR in dB, white or leaning towards low frequencies. */
    static FloatArray addNoise(FloatArray data, double decibels, SplittableRandom random) {
        double memory = random.nextBoolean() ? 0 : random.nextDouble(0.8);
        float[] clean = data.values();
        float[] noisy = Noise.atSnr(data, decibels, random).values();
        double[] last = new double[clean.length / data.size(0)];
        return FloatArray.generate(
                i -> {
                    int d = i % last.length;
                    last[d] = memory * last[d] + Math.sqrt(1 - memory * memory) * (noisy[i] - clean[i]);
                    return clean[i] + last[d];
                },
                data.shape());
    }

    /** Returns a random curve over the detectors, of a few waves and at most the given size. */
    private static double[] smooth(int detectors, double size, SplittableRandom random) {
        double[] curve = new double[detectors];
        for (int wave = 0; wave < 3; wave++) {
            double turns = random.nextDouble(0.5, 2.5) * (wave + 1);
            double start = random.nextDouble();
            for (int d = 0; d < detectors; d++) {
                curve[d] += size * Math.sin(2 * Math.PI * (start + turns * d / detectors)) * (3 - wave) / 6;
            }
        }
        return curve;
    }
}
