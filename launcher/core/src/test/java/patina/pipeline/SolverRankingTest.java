package patina.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class SolverRankingTest {
    private static final double MEMORY = 4e9;

    private final List<String> tried = new ArrayList<>();

    private static SolverRanking.Candidate solver(String name, double bytes) {
        return new SolverRanking.Candidate(name, Optional.empty(), Optional::empty, bytes, true);
    }

    private SolverRanking.Ranking ranked(
            Optional<String> coarse, Map<String, SolverRanking.Trial> failing, SolverRanking.Candidate... candidates) {
        return SolverRanking.of(List.of(candidates), MEMORY, new SolverRanking.Trials() {
            @Override
            public Optional<String> coarse() {
                return coarse;
            }

            @Override
            public SolverRanking.Trial run(String solver, boolean last) {
                tried.add(solver);
                return failing.getOrDefault(solver, SolverRanking.Trial.PASSED);
            }
        });
    }

    @Test
    void aSolverThatWouldNotFitIsPassedOverUntried() {
        SolverRanking.Ranking ranking =
                ranked(Optional.empty(), Map.of(), solver("large", 5e9), solver("small", 1e9), solver("plain", 0));
        assertThat(ranking.solver()).contains("small");
        assertThat(tried).containsExactly("small");
        assertThat(ranking.rejections())
                .singleElement()
                .extracting(SolverRanking.Rejection::reason)
                .asString()
                .contains("5.0 GB", "4.0 GB");
        assertThat(ranking.unexplained()).isFalse();
    }

    @Test
    void onlyTheLastSolverIsTriedDespiteADoubt() {
        Function<String, SolverRanking.Candidate> doubted = name ->
                new SolverRanking.Candidate(name, Optional.empty(), () -> Optional.of("coarse pixels"), 0, true);
        SolverRanking.Candidate unsuited =
                new SolverRanking.Candidate("ring", Optional.of("it needs a ring"), Optional::empty, 0, false);
        SolverRanking.Ranking ranking =
                ranked(Optional.empty(), Map.of(), unsuited, doubted.apply("fit"), doubted.apply("plain"));
        assertThat(tried).containsExactly("plain");
        assertThat(ranking.rejections())
                .extracting(SolverRanking.Rejection::routine)
                .containsExactly(true, false);
    }

    @Test
    void aHopelessFitSparesTheOthersOfItsModel() {
        SolverRanking.Ranking ranking = ranked(
                Optional.empty(),
                Map.of("first", new SolverRanking.Trial(Optional.of("it leaves all"), true, true)),
                solver("first", 0),
                solver("second", 0),
                solver("plain", 0));
        assertThat(tried).containsExactly("first", "plain");
        assertThat(ranking.unexplained()).isTrue();
    }

    @Test
    void aFailedCoarseTrialSparesAllButASpecialist() {
        SolverRanking.Candidate specialist =
                new SolverRanking.Candidate("specialist", Optional.empty(), Optional::empty, 0, false);
        assertThat(ranked(Optional.of("nothing fits"), Map.of(), solver("fit", 0), specialist, solver("plain", 0))
                        .solver())
                .contains("specialist");
    }

    @Test
    void nothingIsTakenIfEvenTheLastWouldNotFit() {
        assertThat(ranked(Optional.empty(), Map.of(), solver("plain", 5e9)).solver())
                .isEmpty();
    }
}
