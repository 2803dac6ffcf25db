"""PyTorch parameters as one vector of float64."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Sequence

import numpy as np
import torch

from .._arrays import Array


class OldGradients:
    """The gradients that tensors without requires_grad have before a call of the closure.

    A closure may set such a gradient by hand. One that it only clears, or does not touch, is left
    over from before the tensor was frozen.
    """

    def __init__(self, parameters: Sequence[torch.Tensor]) -> None:
        self._parameters = parameters
        self._before = {
            index: (parameter.grad, parameter.grad._version, _real(parameter.grad).clone())
            for index, parameter in enumerate(parameters)
            if not parameter.requires_grad and parameter.grad is not None
        }

    def set_by_hand(self, earlier: Container[int]) -> set[int]:
        """Return the indices of those that the closure has set, given those that it set earlier."""
        return {
            index
            for index, parameter in enumerate(self._parameters)
            if not parameter.requires_grad
            and parameter.grad is not None
            and (index in earlier or self._was_written(index, parameter.grad))
        }

    def _was_written(self, index: int, gradient: torch.Tensor) -> bool:
        old, version, values = self._before.get(index, (None, 0, None))
        if gradient is not old:
            return True
        now = _real(gradient)  # a write through .data leaves the version as it was
        return bool(now.any()) and (gradient._version != version or not torch.equal(now, values))


class FlatParameters:
    """Those of some parameters that have a gradient now. The others are never touched."""

    def __init__(self, parameters: Sequence[torch.Tensor], by_hand: Container[int]) -> None:
        self.indices = [
            index
            for index, parameter in enumerate(parameters)
            if (parameter.requires_grad or index in by_hand)
            and parameter.grad is not None
            and parameter.numel()
        ]
        self._parameters = [parameters[index] for index in self.indices]
        self._sizes = [entries.numel() for entries in self._entries]
        self.epsilon: float = max((torch.finfo(e.dtype).eps for e in self._entries), default=0.0)

    @property
    def _entries(self) -> list[torch.Tensor]:
        """Views that are made anew each time, since a closure may rebind a parameter's data."""
        return [_real(parameter.detach()) for parameter in self._parameters]

    def values(self) -> Array:
        """Return a copy of the parameters."""
        return self._joined(self._entries)

    def gradient(self) -> Array:
        """Return their gradient, with 0 for one that the last loss did not use."""
        return self._joined(
            torch.zeros_like(entries) if parameter.grad is None else _real(parameter.grad.detach())
            for parameter, entries in zip(self._parameters, self._entries)
        )

    def assign(self, x: Array) -> None:
        """Set the parameters, each rounded to its own type."""
        for entries, part in self._beside(x):
            entries.copy_(part)

    def hold(self, x: Array) -> bool:
        """Say whether the parameters are as assign(x) would leave them."""
        return all(torch.equal(entries, part.to(entries)) for entries, part in self._beside(x))

    def _beside(self, x: Array) -> Iterator[tuple[torch.Tensor, torch.Tensor]]:
        for entries, part in zip(self._entries, torch.from_numpy(x).split(self._sizes)):
            yield entries, part.view(entries.shape)

    def _joined(self, tensors: Iterable[torch.Tensor]) -> Array:
        joined = np.empty(sum(self._sizes))
        for (_, part), tensor in zip(self._beside(joined), tensors):
            part.copy_(tensor)
        return joined


def _real(tensor: torch.Tensor) -> torch.Tensor:
    dense = tensor.to_dense() if tensor.is_sparse else tensor
    return torch.view_as_real(dense.resolve_conj()) if dense.is_complex() else dense
