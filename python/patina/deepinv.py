"""A model as the physics of DeepInverse."""
from __future__ import annotations

import math
from typing import Any

import deepinv
import torch

from ._operators import Operators
from .torch import Adjoint, Forward, Inverse


class Physics(deepinv.physics.LinearPhysics):
    """Takes images of [batch, channel, ...] to data, channel by channel. Further keywords, such as noise_model, are those of LinearPhysics.

    With normalize, the operator has the norm 1, as the usual step sizes of DeepInverse assume. Its data is then `scale` times the model's.
    """

    def __init__(self, model: Operators, normalize: bool = False, **keywords: Any) -> None:
        super().__init__(img_size=(1, *model.image_shape), **keywords)
        self.model, self.scale = model, 1.0
        self._forward, self._adjoint, self._inverse = Forward(model), Adjoint(model), Inverse(model)
        if normalize:
            start = torch.randn(1, 1, *model.image_shape, generator=torch.Generator().manual_seed(0))
            self.scale = 1 / math.sqrt(self.compute_sqnorm(start / start.norm(), tol=1e-4, verbose=False))

    def A(self, x: torch.Tensor, **keywords: Any) -> torch.Tensor:
        return self.scale * self._forward(x)

    def A_adjoint(self, y: torch.Tensor, **keywords: Any) -> torch.Tensor:
        return self.scale * self._adjoint(y)

    def inverse(self, y: torch.Tensor) -> torch.Tensor:
        """Gives the model's own inverse in one pass, where A_dagger iterates."""
        return self._inverse(y) / self.scale
