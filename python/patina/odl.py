"""A model as an operator of ODL."""
from __future__ import annotations

from collections.abc import Callable
from typing import Any

import odl

from ._child import Array
from ._operators import Operators, Shape

Map = Callable[[Array], Array]


class _Operator(odl.Operator):
    def __init__(self, domain: Any, range_: Any, apply: Map, transposed: Map) -> None:
        super().__init__(domain, range_, linear=True)
        self._maps = apply, transposed

    def _call(self, x: Any) -> Any:
        return self.range.element(self._maps[0](x.asarray()))

    @property
    def adjoint(self) -> _Operator:
        return _Operator(self.range, self.domain, self._maps[1], self._maps[0])


def _space(shape: Shape) -> Any:
    return odl.uniform_discr([0] * len(shape), shape, shape, dtype="float32")


def operator(model: Operators) -> Any:
    """Returns the model's forward operator with its adjoint. Its spaces count in pixels and samples, so inner products have no weights."""
    return _Operator(_space(model.image_shape), _space(model.data_shape), model.forward, model.adjoint)
