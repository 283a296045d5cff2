"""The operators of a model or a problem as PyTorch modules. Patina computes them in float32 on the CPU."""
from __future__ import annotations

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
import torch

from ._child import InputError
from ._operators import Operators


@dataclass(frozen=True)
class _Operator:
    """A model's operator and its transpose by their names, and the number of axes of a frame for each."""

    model: Operators
    names: tuple[str, str]
    axes: tuple[int, int]

    def transpose(self) -> _Operator:
        return _Operator(self.model, (self.names[1], self.names[0]), (self.axes[1], self.axes[0]))

    def __call__(self, values: torch.Tensor) -> torch.Tensor:
        apply = getattr(self.model, self.names[0])
        array = values.detach().to("cpu", torch.float32).resolve_neg().numpy()
        try:
            result = apply(array)
        except InputError:
            if np.isfinite(array).all():
                raise
            # As in any layer, NaN and infinity pass through, so that a gradient scaler can skip the step.
            broken = ~np.isfinite(array).all(axis=tuple(range(-min(self.axes[0], array.ndim), 0)))
            result = apply(np.nan_to_num(array, posinf=0, neginf=0))
            result[broken] = np.nan
        return torch.from_numpy(result).to(values)


class _Linear(torch.autograd.Function):
    """A linear map is its own derivative, so every mode of differentiation, of any order, is this function again."""

    if hasattr(torch.autograd.Function, "setup_context"):
        @staticmethod
        def forward(*inputs: Any) -> Any:
            values, operator = inputs
            return operator(values)

        @staticmethod
        def setup_context(context: Any, inputs: Any, output: Any) -> None:
            context.operator = inputs[1]
    else:
        @staticmethod
        def forward(*inputs: Any) -> Any:
            context, values, context.operator = inputs
            return context.operator(values)

    @staticmethod
    def backward(context: Any, gradient: torch.Tensor) -> tuple[torch.Tensor, None]:
        return _Linear.apply(gradient, context.operator.transpose()), None

    @staticmethod
    def jvp(context: Any, tangent: torch.Tensor, _: None) -> torch.Tensor:
        return _Linear.apply(tangent, context.operator)

    @staticmethod
    def vmap(info: Any, axes: tuple[int, None], values: torch.Tensor, operator: _Operator) -> tuple[torch.Tensor, int]:
        return _Linear.apply(values.movedim(axes[0], 0), operator), 0


class Forward(torch.nn.Module):
    """Takes images to data. Copies share the model, and a pickle holds its plan."""

    _NAMES = "forward", "adjoint"
    _TAKES_IMAGES = True

    def __init__(self, problem: Operators) -> None:
        super().__init__()
        if not isinstance(problem, Operators) or not hasattr(problem, self._NAMES[0]):
            raise InputError(f"{type(self).__name__} cannot take a {type(problem).__name__}. Give a model, a whitened model or a problem.")
        self.problem = problem

    def forward(self, images: torch.Tensor) -> torch.Tensor:
        return self._apply_to(images)

    def _apply_to(self, values: torch.Tensor) -> torch.Tensor:
        if values.is_complex():
            raise InputError("The tensor is complex. Give real values.")
        if values.dtype == torch.float64:
            warnings.warn("Patina computes in float32, so a float64 tensor is rounded to that. The operators are linear, "
                          "so gradcheck is exact with a long step, such as eps=1.", stacklevel=5)
        axes = len(self.problem.image_shape), len(self.problem.data_shape)
        operator = _Operator(self.problem, self._NAMES, axes if self._TAKES_IMAGES else (axes[1], axes[0]))
        return _Linear.apply(values if values.is_floating_point() else values.float(), operator)

    def extra_repr(self) -> str:
        return f"images={self.problem.image_shape}, data={self.problem.data_shape}"


class Adjoint(Forward):
    """Takes data to images, by the transpose of Forward."""

    _NAMES = "adjoint", "forward"
    _TAKES_IMAGES = False

    def forward(self, data: torch.Tensor) -> torch.Tensor:
        return self._apply_to(data)


class Inverse(Adjoint):
    """Takes data to images, by the model's inverse."""

    _NAMES = "inverse", "inverse_adjoint"


class Whiten(Adjoint):
    """Takes recorded data to the data of a whitened model."""

    _NAMES = "whiten", "whiten_adjoint"
