package patina.scan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import patina.engine.Torch;
import patina.spi.FloatArray;

class ReadAheadTest {
    private static final int COUNT = 60;
    private static final int BLOCK = 3;
    private static final int MOST = 8;

    private final List<Integer> read = new CopyOnWriteArrayList<>();

    /** Each pulse holds its own index. */
    private ReadAhead failingAt(int broken) {
        return new ReadAhead(COUNT, MOST, index -> (index / BLOCK + 1) * BLOCK, (from, to) -> IntStream.range(from, to)
                .mapToObj(index -> {
                    if (index == broken) {
                        throw new IllegalStateException("broken");
                    }
                    read.add(index);
                    return FloatArray.of(new float[] {index}, 1);
                })
                .toList());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void inOrderEachPulseIsReadOnceAndNotFarAhead(int threads) {
        ReadAhead ahead = failingAt(-1);
        assertThat(ahead.take(0)).isEmpty();
        for (int index = 1; index < COUNT; index++) {
            int asked = index;
            assertThat(Torch.withThreads(threads, () -> ahead.take(asked))
                            .orElseThrow()
                            .values())
                    .containsExactly(asked);
            assertThat(read).allMatch(other -> other < asked + MOST + BLOCK);
        }
        assertThat(read).isEqualTo(IntStream.range(1, COUNT).boxed().toList());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aBlockThatFailsIsLeftToTheCaller(int threads) {
        ReadAhead ahead = failingAt(31);
        assertThat(IntStream.range(0, COUNT).filter(index -> Torch.withThreads(threads, () -> ahead.take(index))
                        .isEmpty()))
                .containsExactly(0, 30, 31, 32);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void jumpsNeverGiveAnotherPulse(long seed) {
        ReadAhead ahead = failingAt(-1);
        SplittableRandom random = new SplittableRandom(seed);
        int served = 0;
        for (int step = 0, index = 0; step < 300; step++) {
            index = random.nextInt(5) == 0 ? random.nextInt(COUNT) : (index + 1) % COUNT;
            for (FloatArray pulse : ahead.take(index).stream().toList()) {
                assertThat(pulse.values()).containsExactly(index);
                served++;
            }
        }
        assertThat(served).isGreaterThan(200);
    }
}
