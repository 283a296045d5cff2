"""Prints the least time in ms that a training step of ten iterations spends in Patina's modules, for 16 frames of the paper's line."""
import time

import torch

import patina
import patina.torch


class Clock(torch.autograd.Function):
    """Adds the time to a total on the way in and takes it away on the way out, in both passes."""

    total = 0.0

    @staticmethod
    def forward(context: torch.autograd.function.FunctionCtx, values: torch.Tensor, sign: int) -> torch.Tensor:
        context.sign = sign
        Clock.total += sign * time.perf_counter()
        return values.view_as(values)

    @staticmethod
    def backward(context: torch.autograd.function.FunctionCtx, gradient: torch.Tensor) -> tuple[torch.Tensor, None]:
        Clock.total -= context.sign * time.perf_counter()
        return gradient, None


def timed(layer: torch.nn.Module, values: torch.Tensor) -> torch.Tensor:
    return Clock.apply(layer(Clock.apply(values, -1)), 1)


def step(forward: torch.nn.Module, inverse: torch.nn.Module, networks: list[torch.nn.Module]) -> float:
    Clock.total = 0.0
    x, q, y = torch.rand(16, 1, 80, 128, requires_grad=True), torch.zeros(16, 1, 160, 128), torch.rand(16, 1, 160, 128)
    for _ in range(10):
        q = (q + 0.1 * (networks[0](timed(forward, x)) - y)) / 1.1
        x = networks[1](x - 0.1 * timed(inverse, q))
    x.square().mean().backward()
    return Clock.total


with patina.start() as client:
    model = client.model(size=(80, 128), pixel=106e-6, dt=50e-9, samples=160, sound_speed=1500, forward="fft-approx")
    small = [torch.nn.Sequential(torch.nn.Conv2d(1, 4, 3, padding=1), torch.nn.ReLU(), torch.nn.Conv2d(4, 1, 3, padding=1)) for _ in "FG"]
    print(1e3 * min(step(patina.torch.Forward(model), patina.torch.Inverse(model), small) for _ in range(25)))
