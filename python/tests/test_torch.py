import copy
import pickle
import subprocess
import sys

import numpy as np
import pytest
import torch
from conftest import LINE
from torch.autograd import forward_ad

import patina
from patina.torch import Adjoint, Forward, Inverse, Whiten


class Simulated(torch.utils.data.Dataset):
    def __init__(self, model, scan):
        self.forward, self.scan = Forward(model), scan

    def __len__(self):
        return 2

    def __getitem__(self, index):
        return self.forward(torch.full((16, 24), index + 1.0)), self.scan.traces()


def test_derivatives_of_first_and_second_order_in_both_modes(line):
    torch.manual_seed(0)
    for layer, shape in [(Forward(line), line.image_shape), (Adjoint(line), line.data_shape), (Inverse(line), line.data_shape),
                         (Whiten(line.whitened()), line.data_shape)]:
        values = torch.randn(2, 1, *shape, dtype=torch.float64, requires_grad=True)
        with pytest.warns(UserWarning, match="float32"):
            assert torch.autograd.gradcheck(layer, values, eps=1, fast_mode=True, check_forward_ad=True)
            assert torch.autograd.gradgradcheck(lambda x: layer(x).square(), values, eps=1, fast_mode=True)
    x, tangent = torch.rand(2, *line.image_shape)
    with forward_ad.dual_level():
        assert torch.allclose(forward_ad.unpack_dual(Forward(line)(forward_ad.make_dual(x, tangent))).tangent, Forward(line)(tangent))


@pytest.mark.skipif(not hasattr(torch, "func"), reason="torch.func came with PyTorch 2")
def test_the_transforms_of_torch_func(line):
    forward, adjoint, x = Forward(line), Adjoint(line), torch.rand(16, 3, 24)
    assert torch.allclose(torch.func.vmap(forward, in_dims=1)(x), forward(x.movedim(1, 0)))
    gradients = torch.func.vmap(torch.func.grad(lambda each: forward(each).square().sum() / 2), in_dims=1)(x)
    assert torch.allclose(gradients, adjoint(forward(x.movedim(1, 0))), atol=1e-5)
    jacobians = [transform(lambda each: forward(each)[5])(x[:, 0]) for transform in (torch.func.jacrev, torch.func.jacfwd)]
    assert jacobians[0].abs().max() > 0.05 and torch.allclose(*jacobians, atol=1e-5)
    assert torch.allclose(torch.compile(forward, backend="eager")(x[:, 0]), forward(x[:, 0]))


def test_other_types_and_values_that_are_not_finite(line):
    forward, mask = Forward(line), torch.eye(16, 24, dtype=torch.int64)
    assert torch.equal(forward(mask), forward(mask.float())) and forward(mask.bfloat16()).dtype == torch.bfloat16
    x = torch.rand(2, 16, 24, requires_grad=True)
    (forward(x) * torch.tensor([1, float("inf")])[:, None, None]).sum().backward()
    assert x.grad[0].isfinite().all() and x.grad[1].isnan().all()
    assert forward(x[:0]).shape == (0, 48, 24)


def test_a_copy_shares_the_child_and_a_pickle_starts_one(client, tmp_path):
    network = torch.nn.Sequential(torch.nn.Conv2d(1, 1, 1), Forward(client.model(forward="fft-approx", **LINE)))
    x = torch.rand(1, 1, 16, 24)
    for twin in copy.deepcopy(network), pickle.loads(pickle.dumps(network)):
        assert torch.equal(twin(x), network(x)) and twin[1].problem._remote.link.child().process.pid == client.pid
    (tmp_path / "all.pickle").write_bytes(pickle.dumps((network, x, network(x).detach())))
    program = "import pickle, torch; network, x, y = pickle.load(open('all.pickle', 'rb')); assert torch.allclose(network(x), y, atol=1e-6)"
    subprocess.run([sys.executable, "-c", program], cwd=tmp_path, check=True, timeout=300)


@pytest.mark.filterwarnings("ignore:.*fork")
@pytest.mark.parametrize("context", ["fork", "spawn"])
def test_a_loaders_workers_have_children_of_their_own(context):
    traces = np.random.default_rng(0).normal(size=(48, 24)).astype("f4")
    with patina.start(threads=1) as client:
        data = Simulated(client.model(**LINE), client.open(traces, **LINE))
        loader = torch.utils.data.DataLoader(data, num_workers=1, timeout=200, multiprocessing_context=context, persistent_workers=True)
        for index, (simulated, read) in enumerate(loader):
            assert torch.allclose(simulated[0], data[index][0], atol=1e-6) and np.array_equal(read[0], traces)
        process = client._link.child().process
    # The worker is still alive. Had it kept the pipe open, Patina would have been killed.
    assert process.returncode == 0
