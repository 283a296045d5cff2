"""MC-PD with its shipped weights on the paper's line, in PyTorch and in Patina.

PyTorch has no operators of its own here. It borrows Patina's, and only its networks are timed, which is to its advantage.
"""
import json
import struct
from collections.abc import Callable
from pathlib import Path

import numpy as np
import torch
from torch.nn import functional

import patina
from racing import SPEED, Array, best_time, gaussians, noisy, pixels, psnr, race, report, vessels, waves_of_gaussians

JOB, SHAPE, PIXEL, DT, SAMPLES = "MC-PD on the paper's line", (80, 128), 106e-6, 50e-9, 160
FILE = (Path(__file__).parents[3] / "solvers/mc-pd/src/main/resources/patina/solvers/mcpd/line.safetensors").read_bytes()
START = 8 + struct.unpack_from("<Q", FILE)[0]
HEADER = json.loads(FILE[8:START])
SETTINGS = dict(line.split("=") for line in HEADER.pop("__metadata__")["settings"].splitlines())
WEIGHTS = {name: torch.tensor(np.frombuffer(FILE[START:][slice(*entry["data_offsets"])], "<f4")).reshape(entry["shape"])
           for name, entry in HEADER.items()}
CENTRES = vessels(4, [8 * PIXEL] * 2, [(size - 9) * PIXEL for size in SHAPE], PIXEL)
VESSELS = gaussians(CENTRES, PIXEL, pixels(SHAPE, PIXEL))
PEAK = VESSELS.max()
TRUTH = VESSELS / PEAK
TRACES = noisy(waves_of_gaussians(CENTRES, PIXEL, pixels(SHAPE, PIXEL)[0], DT * np.arange(SAMPLES)) / PEAK, 18)
Network = Callable[[torch.Tensor], torch.Tensor]


def u_net(name: str, dtype: torch.dtype) -> Network:
    leak = float(SETTINGS[f"{name}.leak"])
    own = {key.removeprefix(name + "."): value.to(dtype) for key, value in WEIGHTS.items()}
    kernels = {key.removesuffix(".kernel"): value.permute(3, 0, 1, 2) if key.startswith("up") else value.permute(0, 3, 1, 2)
               for key, value in own.items() if key.endswith(".kernel")}

    def block(scale: str, x: torch.Tensor) -> torch.Tensor:
        for layer in f"{scale}.1", f"{scale}.2":
            x = functional.leaky_relu(functional.conv2d(x, kernels[layer], own[layer + ".bias"], padding=1), leak)
        return x

    def merge(scale: int, below: torch.Tensor, skip: torch.Tensor) -> torch.Tensor:
        raised = functional.conv_transpose2d(below, kernels[f"up{scale}"], own[f"up{scale}.bias"], stride=2)
        return block(f"merge{scale}", torch.cat([raised, skip], 1))

    def network(x: torch.Tensor) -> torch.Tensor:
        first = block("down1", x.to(dtype, memory_format=torch.channels_last))
        second = block("down2", functional.max_pool2d(first, 2))
        last = merge(1, merge(2, block("bottom", functional.max_pool2d(second, 2)), second), first)
        return x + functional.conv2d(last, kernels["out"], own["out.bias"])

    return network


def mc_pd(model: patina.Model, correction: Network, primal: Network) -> tuple[float, Array]:
    """Returns the networks' time and the image."""
    calls = []

    def through(network: Network, values: Array) -> Array:
        calls.append((network, torch.tensor(values)[None, None]))
        return np.asarray(network(calls[-1][1])[0, 0].numpy())

    sigma, tau = float(SETTINGS["solver.sigma"]), float(SETTINGS["solver.tau"])
    peak = model.inverse(TRACES).max()
    image, dual = model.inverse(TRACES / peak), np.zeros_like(TRACES)
    for _ in range(int(SETTINGS["solver.iterations"])):
        dual = (dual + sigma * (through(correction, model.forward(image)) - TRACES / peak)) / (1 + sigma)
        image = through(primal, image - tau * model.inverse(dual))

    def networks_alone() -> None:
        for network, values in calls:
            network(values)

    return best_time(networks_alone)[0], peak * image.clip(0)


with patina.start() as client, torch.inference_mode():
    line = client.model(size=SHAPE, pixel=PIXEL, dt=DT, samples=SAMPLES, sound_speed=SPEED)
    race(JOB, "Patina", lambda: line.reconstruct(TRACES, solver="mc-pd"), lambda image: psnr(image, TRUTH))
    papers = client.model(line.plan(), forward="fft-approx")
    for label, compiled, precision in [("eager", False, torch.float32), ("compiled", True, torch.float32),
                                       ("compiled in bfloat16", True, torch.bfloat16)]:
        networks = [u_net(name, precision) for name in ("correction", "primal")]
        torch.compiler.reset()
        seconds, result = mc_pd(papers, *(torch.compile(each, dynamic=False, options={"freezing": True}) if compiled else each
                                          for each in networks))
        report(JOB, f"PyTorch, {label}", seconds, psnr(result, TRUTH))
