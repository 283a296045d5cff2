"""The package beside the libraries of tests/requirements.txt. Without one, its tests are skipped."""
import contextlib
import io

import numpy as np
import pytest
import torch


def phantom(shape):
    return np.exp(-sum((axis - 0.4 * size) ** 2 for axis, size in zip(np.indices(shape), shape)) / 5).astype("f4")


@pytest.mark.parametrize("shape", [(20, 31), (9, 12, 14)])
def test_scores_are_scikit_images(client, shape):
    metrics = pytest.importorskip("skimage.metrics")
    truth = 3 * phantom(shape)
    image = truth + np.random.default_rng(0).normal(0, 0.1, shape).astype("f4")
    assert client.score(image, truth) == pytest.approx({"psnr": metrics.peak_signal_noise_ratio(truth, image, data_range=truth.max()),
                                                        "ssim": metrics.structural_similarity(truth, image, data_range=truth.max())}, 1e-5)


def test_deepinverse(model):
    deepinv = pytest.importorskip("deepinv")
    import patina.deepinv
    torch.manual_seed(0)
    physics = patina.deepinv.Physics(model, normalize=True)
    x = torch.from_numpy(phantom(model.image_shape))[None, None]
    y = physics(x)

    def misfit(image):
        return ((physics.A(image) - y).norm() / y.norm()).item()

    assert abs(physics.adjointness_test(x)) < 1e-3
    assert physics.compute_sqnorm(torch.randn_like(x), tol=1e-5, max_iter=300, verbose=False).item() == pytest.approx(1, abs=0.03)
    assert misfit(physics.A_dagger(y)) < 0.02
    assert torch.equal(physics.clone().A(x), y)

    class Denoiser(deepinv.models.Denoiser):
        def __init__(self):
            super().__init__()
            self.layer = (torch.nn.Conv2d if x.ndim == 4 else torch.nn.Conv3d)(1, 1, 3, padding=1)
            for parameter in self.parameters():
                torch.nn.init.zeros_(parameter)

        def forward(self, image, sigma=None):
            return (image + self.layer(image)).relu()

    parts = dict(data_fidelity=deepinv.optim.L2(), stepsize=1.0, sigma_denoiser=0.01)
    solver = deepinv.optim.PGD(prior=deepinv.optim.PnP(Denoiser()), max_iter=30, **parts)
    with torch.no_grad():
        assert misfit(solver(y, physics)) < 0.3 * misfit(physics.A_adjoint(y))

    network = deepinv.optim.PGD(prior=deepinv.optim.PnP(Denoiser()), max_iter=3, unfold=True, trainable_params=["stepsize"], **parts)
    optimiser, losses = torch.optim.Adam(network.parameters(), 1e-3), []
    for _ in range(12):
        optimiser.zero_grad()
        losses.append((network(y, physics) - x).square().mean())
        losses[-1].backward()
        optimiser.step()
    assert losses[-1] < 0.9 * losses[0]


def test_odl(model):
    odl = pytest.importorskip("odl")
    import patina.odl
    operator = patina.odl.operator(model)
    norm = operator.norm(estimate=True)
    with contextlib.redirect_stdout(io.StringIO()) as said:
        checks = odl.diagnostics.OperatorTest(operator, operator_norm=norm, tol=1e-4)
        checks.linear()
        checks.adjoint()
    assert "FAILED" not in said.getvalue() and "Completed all test cases" in said.getvalue(), said.getvalue()

    truth = operator.domain.element(phantom(model.image_shape))
    both = odl.BroadcastOperator(operator, odl.Gradient(operator.domain))
    terms = odl.functionals.SeparableSum(odl.functionals.L2NormSquared(operator.range).translated(operator(truth)),
                                         1e-4 * odl.functionals.L1Norm(both.range[1]))
    x, step = operator.domain.zero(), 0.9 / both.norm(estimate=True)
    odl.solvers.pdhg(x, odl.functionals.IndicatorNonnegativity(operator.domain), terms, both, niter=150, tau=step, sigma=step)
    assert (x - truth).norm() < 0.25 * truth.norm()
