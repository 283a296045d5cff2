"""Makes the pinned scans: a ring with an unknown response and faults, a probe, and a bowl. It follows scans.py."""
import numpy as np

from scans import LINE, ball, ipasc, patato

noise = np.random.RandomState(1).standard_normal
angle = np.arange(96) * np.pi / 48
ring = 8e-3 * np.c_[np.cos(angle), np.sin(angle), 0 * angle]
traces = ball(ring, (1e-3, 0, 0), width=2e-4) + 0.4 * ball(ring, (-1e-3, 1.2e-3, 0), width=5e-4)
traces = np.fft.irfft(np.fft.rfft(traces) * np.exp(1.2j)) / np.abs(traces).max()
traces[:, :3] += 4
traces[7] = 0
energies = np.array([[2.0, 1.0], [1.5, 1.2]])
patato("ring.h5", (2048 + 300 * energies[:, :, None, None] * traces + 3 * noise((2, 2, 96, 200))).astype("u2"), ring, POWER=energies)

traces = ball(LINE, (1e-3, 0, 4e-3), width=2e-4) + ball(LINE, (-2e-3, 0, 6e-3))
ipasc("line.h5", (traces + 1e-4 * noise(traces.shape))[None, None], LINE, [-4.8e-3, 4.8e-3, 0, 0, 0, 8e-3])

k = np.arange(128) + 0.5
across = np.sqrt(1 - (k / 128) ** 2)
bowl = 8e-3 * np.c_[across * np.cos(2.4 * k), across * np.sin(2.4 * k), -k / 128]
ipasc("bowl.h5", ball(bowl, (6e-4, -3e-4, 3e-4), width=4e-4)[None, None], bowl, [-2e-3, 2e-3] * 3)
