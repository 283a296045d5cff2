package patina.it;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A long series, whose fits share their start. */
class SharedStartIT extends Driven {
    @Test
    void aFitThatSettlesEarlyStaysWhatItIsFromZero() throws IOException {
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
    assert errors.max() < 0.02 and errors[5] < 1e-4, errors
    assert np.linalg.norm(some - shared[3:5]) < 1e-4 * np.linalg.norm(some)
    for frame, part in (3, np.s_[19:22, 24:27]), (4, np.s_[16:25, 11:20]):
        kept = (shared[frame] - shared[2])[part].sum() / (plain[frame] - plain[2])[part].sum()
        assert 0.95 < kept < 1.05, (frame, kept)
    """);
    }

    /** Each frame has noise of its own, and the response passes broad changes only faintly. */
    @Test
    void aChangeOfAnyWidthIsWhatItsFrameGivesAlone() throws IOException {
        cli.scans(
                """
np.random.seed(6)
places = 2.5 * np.r_[RING, RING @ [[np.cos(.065), np.sin(.065), 0], [-np.sin(.065), np.cos(.065), 0], [0, 0, 1]]].reshape(2, 48, 3).swapaxes(0, 1).reshape(96, 3)
f = np.fft.rfftfreq(480, 1 / 20e6)
gain = f / np.hypot(f, 3e5) * np.exp(-(f / 6e6) ** 2)
heard = lambda centre, width: np.fft.irfft(np.fft.rfft(ball(places, centre, 480, width)) * gain)
skin = sum(0.3 * heard((6e-3 * np.cos(a), 6e-3 * np.sin(a), 0), 1.5e-4) for a in np.arange(0, 2 * np.pi, 0.02))
body = skin + 0.5 * heard((0, 0, 0), 2e-3) + sum(heard((x, y, 0), 1.6e-4) for x, y in np.random.uniform(-3.5e-3, 3.5e-3, (6, 2)))
t = body + abs(body).max() * (0.05 * np.random.randn(96, 480) + 1e-3 * np.random.randn(16, 1, 96, 480))
for frame, width in enumerate((3e-4, 1e-3, 2e-3, 5e-3), 2):
    t[frame] += 0.05 * heard((0, 0, 0), width / 2.355) * 2.5e-3 / (width / 2.355)
for name, frames in ('long', t), ('short', t[:6]):
    patato(name + '.h5', frames, places, irf=np.fft.fftshift(np.fft.irfft(gain)))
""");
        for (String name : List.of("long", "short")) {
            cli.ok("reconstruct @" + name
                    + ".h5 --size 71x71 --pixel 2e-4 --solver tv --calibrate none --frames 0:5 -o @" + name + ".npy");
        }
        cli.python(
                """
shared, plain = (np.load(name + '.npy').squeeze() for name in ('long', 'short'))
error = np.linalg.norm(shared[1] - plain[1]) / np.linalg.norm(plain[1])
assert 1e-6 < error < 0.01, error
for frame, width in enumerate((0.3, 1, 2, 5), 2):
    part = np.hypot(*(np.indices((71, 71)) - 35)) * 0.2 <= width / 2
    kept = (shared[frame] - shared[0])[part].sum() / (plain[frame] - plain[0])[part].sum()
    assert abs(kept - 1) < 0.03, (width, kept)
""");
    }

    @Tag(Cli.FULL)
    @Test
    void aFrameOfTheMouseKeepsAChangeWhicheverOthersAreChosen() throws IOException {
        cli.python(
                "mouse = h5py.File(r'" + Cli.shared("measured/arc-mouse.hdf5") + "')\n"
                        + """
    t = np.tile(mouse['raw_data'][:1, :1].astype('f4'), (16, 1, 1, 1))
    r = np.linalg.norm(mouse['GEOMETRY'][()], axis=1)[:, None]
    u = (r - 1468 * np.arange(2030) / 40e6) / 2e-4
    t[2] -= 0.1 * t[0, 0, :, 500:].std(1).mean() * np.convolve((-u * np.exp(-u * u / 2))[0], mouse['irf'][()] / abs(mouse['irf'][()]).max(), 'same')
    for name, frames in ('long', t), ('short', t[:3]):
        with h5py.File(name + '.h5', 'w') as f:
            f.update({'raw_data': frames, 'GEOMETRY': mouse['GEOMETRY'][()], 'irf': mouse['irf'][()]})
            f['raw_data'].attrs.update(fs=40e6, speedofsound=1468.0)
    """);
        String flags = ".h5 --size 256x256 --pixel 1e-4 --solver tv --frames ";
        cli.ok("reconstruct @long" + flags + "1:2 -o @shared.npy");
        cli.ok("reconstruct @long" + flags + "2 -o @one.npy");
        cli.ok("reconstruct @short" + flags + "1:2 -o @plain.npy");
        cli.python(
                """
    shared, one, plain = (np.load(name + '.npy').squeeze() for name in ('shared', 'one', 'plain'))
    error = np.linalg.norm(shared[1] - plain[1]) / np.linalg.norm(plain[1])
    step, change = (np.diff(each[:, 126:130, 126:130], axis=0).mean() for each in (shared, plain))
    open('figures', 'w').write(str([error, step / change, change / plain[0, 126:130, 126:130].mean()]))
    assert error < 0.02 and 0.95 < step / change < 1.05, open('figures').read()
    assert np.linalg.norm(one - shared[1]) < 1e-3 * np.linalg.norm(one)
    """);
        System.out.println("Error, share kept, size of the step: " + Files.readString(file("figures")));
    }
}
