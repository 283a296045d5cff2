"""A problem's operators as PyTorch modules. Patina computes them in float32 on the CPU."""
from __future__ import annotations

from collections.abc import Callable
from typing import Any

import torch

from ._child import Array
from ._client import Problem

Map = Callable[[Array], Array]


class _Linear(torch.autograd.Function):
    @staticmethod
    def forward(context: Any, values: torch.Tensor, operator: Map, transposed: Map) -> torch.Tensor:
        context.maps = transposed, operator
        return torch.from_numpy(operator(values.detach().to("cpu", torch.float32).numpy())).to(values)

    @staticmethod
    def backward(context: Any, gradient: torch.Tensor) -> tuple[torch.Tensor, None, None]:
        return _Linear.apply(gradient, *context.maps), None, None


class Forward(torch.nn.Module):
    """Takes images to whitened data."""

    def __init__(self, problem: Problem) -> None:
        super().__init__()
        self.problem = problem

    def forward(self, images: torch.Tensor) -> torch.Tensor:
        return _Linear.apply(images, self.problem.forward, self.problem.adjoint)


class Adjoint(Forward):
    """Takes whitened data to images."""

    def forward(self, data: torch.Tensor) -> torch.Tensor:
        return _Linear.apply(data, self.problem.adjoint, self.problem.forward)
