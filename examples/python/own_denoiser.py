"""Trains a small denoiser through a measured scan's operator, with no true image, and runs it in pnp.

    python3 own_denoiser.py SCAN [STEPS]

The network sees tv's image with noise added, and learns to give an image that explains the scan's data.
"""
import sys

import numpy as np
import torch

import patina
import patina.torch


class Denoiser(torch.nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.layers = torch.nn.Sequential(torch.nn.Conv2d(1, 8, 5, padding=2), torch.nn.ReLU(), torch.nn.Conv2d(8, 1, 5, padding=2))

    def forward(self, images: torch.Tensor) -> torch.Tensor:
        return images - 0.1 * self.layers(images)


def main(path: str, steps: int) -> None:
    torch.manual_seed(0)
    with patina.start() as client:
        scan = client.open(path, size=(128, 128), pixel=2e-4, wavelengths=0)
        fitted, problem = scan.reconstruct(solver="tv"), scan.problem()
        print(f"tv: residual {scan.residual:.3f}")
        # pnp hands its denoiser images of about 0 to 1.
        peak = float(fitted.max())
        image, data = torch.from_numpy(fitted / peak)[None, None], torch.from_numpy(problem.data / peak)
        network, model = Denoiser(), patina.torch.Forward(problem)
        optimiser = torch.optim.Adam(network.parameters(), 1e-2)
        for step in range(steps):
            loss = (model(network(image + 0.1 * torch.randn_like(image))) - data).square().sum() / data.square().sum()
            optimiser.zero_grad()
            loss.backward()
            optimiser.step()
            if step in (0, steps - 1):
                print(f"step {step}: loss {loss.item():.4f}")
        torch.jit.script(network.eval()).save("denoiser.pt")
        np.save("pnp.npy", scan.reconstruct(solver="pnp", set={"denoiser": "denoiser.pt"}))
        print(f"pnp: residual {scan.residual:.3f}")


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else 200)
