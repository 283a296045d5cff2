"""Prints the seconds of an inference and of a training step for MC-PD's two U-Nets, as the paper has them, in plain PyTorch.

No operator runs between them, which is to this baseline's advantage.
"""
import torch

from timing import seconds

WIDTHS = [64, 128, 256]


def convolutions(first: int, width: int) -> torch.nn.Module:
    return torch.nn.Sequential(*(layer for channels in (first, width)
                                 for layer in (torch.nn.Conv2d(channels, width, 3, padding="same"), torch.nn.ReLU(inplace=True))))


def u_net(first: int, widths: list[int]) -> torch.nn.ModuleList:
    """Returns a scale's way down, and unless it is the coarsest, the scales below it and its way up."""
    own = torch.nn.ModuleList([convolutions(first, widths[0])])
    if len(widths) > 1:
        own += [u_net(widths[0], widths[1:]), torch.nn.ConvTranspose2d(widths[1], widths[0], 2, 2), convolutions(widths[1], widths[0])]
    return own


def through(scale: torch.nn.ModuleList, values: torch.Tensor) -> torch.Tensor:
    kept = scale[0](values)
    return kept if len(scale) == 1 else scale[3](torch.cat([scale[2](through(scale[1], torch.max_pool2d(kept, 2))), kept], 1))


NETWORKS = [(u_net(1, WIDTHS), torch.nn.Conv2d(WIDTHS[0], 1, 1)) for _ in range(2)]


def reconstruct() -> torch.Tensor:
    (dual, dual_head), (primal, primal_head) = NETWORKS
    image = torch.randn(1, 1, 80, 128)
    for _ in range(10):
        data = image.repeat(1, 1, 2, 1)
        moved = image - 0.1 * (data + dual_head(through(dual, data)))[..., :80, :]
        image = moved + primal_head(through(primal, moved))
    return image


print(f"{seconds(torch.no_grad()(reconstruct), 4)[0]:.4f} {seconds(lambda: reconstruct().square().mean().backward(), 4)[0]:.4f}")
