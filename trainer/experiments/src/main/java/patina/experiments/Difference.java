package patina.experiments;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import patina.saved.TextTable;

/** By how much one method leads another, image by image. */
record Difference(String method, String against, Interval psnr, Interval ssim) {
    private static final double CONFIDENCE = 0.95;

    /** The mean of paired differences with its confidence interval by Student's t, whose ends are NaN for one image. */
    record Interval(double mean, double low, double high) {
        static Interval of(Score first, Score second, ToDoubleFunction<Quality> measure) {
            SummaryStatistics leads = new SummaryStatistics();
            for (int i = 0; i < first.each().size(); i++) {
                leads.addValue(measure.applyAsDouble(first.each().get(i))
                        - measure.applyAsDouble(second.each().get(i)));
            }
            double n = (double) leads.getN();
            double half = n < 2
                    ? Double.NaN
                    : new TDistribution(null, n - 1).inverseCumulativeProbability((1 + CONFIDENCE) / 2)
                            * leads.getStandardDeviation()
                            / Math.sqrt(n);
            return new Interval(leads.getMean(), leads.getMean() - half, leads.getMean() + half);
        }

        List<String> cells(int decimals) {
            return List.of(
                    Comparison.cell(decimals, mean), Comparison.cell(decimals, low), Comparison.cell(decimals, high));
        }
    }

    /** Returns each method's lead over each one before it. */
    static List<Difference> among(List<Score> scores) {
        return IntStream.range(0, scores.size())
                .boxed()
                .flatMap(later -> scores.subList(0, later).stream()
                        .map(earlier -> new Difference(
                                scores.get(later).solver(),
                                earlier.solver(),
                                Interval.of(scores.get(later), earlier, Quality::psnr),
                                Interval.of(scores.get(later), earlier, Quality::ssim))))
                .toList();
    }

    static TextTable table(List<Difference> differences) {
        return new TextTable(
                List.of("method", "minus", "PSNR (dB)", "95 % from", "to", "SSIM", "95 % from", "to"),
                differences.stream()
                        .map(each -> Stream.of(
                                        List.of(each.method, each.against), each.psnr.cells(2), each.ssim.cells(4))
                                .flatMap(List::stream)
                                .toList())
                        .toList());
    }
}
