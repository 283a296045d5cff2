package patina.it;

import java.io.IOException;
import org.junit.jupiter.api.Test;

/** A long series, whose fits share their start. */
class SharedStartIT extends Driven {
    @Test
    void eachFrameKeepsItsOwnChangesWhicheverOthersAreChosen() throws IOException {
        cli.scans(
                """
    np.random.seed(4)
    body = sum(ball(RING, (x, y, 0), width=4e-4) for x, y in np.random.uniform(-2.2e-3, 2.2e-3, (60, 2)))
    t = body + ball(RING, (1e-3, 0, 0), width=2e-4) * 3 + 2e-3 * np.random.randn(16, 1, 48, 200)
    t[3] += 0.6 * ball(RING, (1e-3, 0, 0), width=2e-4)
    t[4] += 0.15 * ball(RING, (-1e-3, 0, 0), width=1e-3)
    t[5] = ball(RING, (0, 2e-3, 0))
    patato('long.h5', t); patato('short.h5', t[:6])
    """);
        String flags = ".h5 --size 41x41 --pixel 2e-4 --solver tv --calibrate none -o @";
        cli.ok("reconstruct @long" + flags + "shared.npy");
        cli.ok("reconstruct @long" + flags + "some.npy --frames 3:4");
        cli.ok("reconstruct @short" + flags + "plain.npy");
        cli.python(
                """
    shared, some, plain = (np.load(name + '.npy')[:6].squeeze() for name in ('shared', 'some', 'plain'))
    errors = np.linalg.norm(shared - plain, axis=(1, 2)) / np.linalg.norm(plain, axis=(1, 2))
    assert 1e-4 < errors[2] and errors.max() < 0.02 and errors[5] < 1e-4, errors
    assert np.linalg.norm(some - shared[3:5]) < 1e-4 * np.linalg.norm(some)
    for frame, part in (3, np.s_[19:22, 24:27]), (4, np.s_[16:25, 11:20]):
        kept = (shared[frame] - shared[2])[part].sum() / (plain[frame] - plain[2])[part].sum()
        assert 0.95 < kept < 1.05, (frame, kept)
    """);
    }
}
