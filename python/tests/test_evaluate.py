import json
import shutil
import subprocess

import numpy as np
import pytest
import torch
from scipy import stats

import patina
import patina.torch


@pytest.fixture(scope="module")
def dataset(tmp_path_factory):
    path = tmp_path_factory.mktemp("work") / "set.h5"
    subprocess.run(["patina", *"dataset --synthetic 30 --size 24x32 --refine 1 --quiet -o".split(), path], check=True)
    return path


def test_every_kind_of_method_gets_the_same_noise_and_the_record_gives_the_same_table(client, dataset, tmp_path):
    model, (truth, data) = client.model(dataset), client.pairs(dataset, seed=3)
    methods = {"direct": "direct", "=function": lambda y: model.reconstruct(y, solver="direct"), "module": patina.torch.Inverse(model),
               "stored": model.inverse(data), "tv": {"solver": "tv", "lambda": "best", "iterations": 30}}
    result = client.evaluate(dataset, methods, output=dataset.with_name("report"), seed=3, keep=True)
    assert list(result) == list(methods) and "best on the validation part" in str(result)
    assert result["=function"]["psnr"] == pytest.approx(result["direct"]["psnr"], abs=1e-4)
    assert result["module"]["psnr"] == pytest.approx(result["stored"]["psnr"], abs=1e-4)
    assert result["stored"]["each"][1]["psnr"] == client.score(methods["stored"][1], truth[1])["psnr"]
    assert np.array_equal(np.load(result.folder / "data.npy"), data) and not np.array_equal(client.pairs(dataset).data, data)
    assert "\n'=function," in (result.folder / "each.csv").read_text() and (result.folder / "comparison.png").exists()

    leads = [own["psnr"] - other["psnr"] for own, other in zip(result["tv"]["each"], result["direct"]["each"])]
    interval = result["tv"]["differences"][0]["psnr"]
    assert (interval["low"], interval["high"]) == pytest.approx(stats.t.interval(0.95, len(leads) - 1, np.mean(leads), stats.sem(leads)))

    shutil.copytree(dataset.parent, tmp_path / "colleague")
    said = subprocess.check_output("patina evaluate report/record.json --json --quiet".split(), cwd=tmp_path / "colleague")
    for row in json.loads(said):
        assert all(row[key] == result[row["solver"]][key] for key in ("each", "set", "differences"))
    assert (result.record["seed"], result.record["snr_db"]) == (3, 18)


def test_each_row_is_checked_before_any_runs(client, dataset):
    calls = []

    def counted(data):
        calls.append(data)
        return torch.zeros(24, 32)

    for wrong, cause, tries in [({"solver": "tv", "lamda": 1}, "'wrong'.*lamda", 0), ("nothing", "nothing", 0),
                                (np.zeros((2, 24, 32)), "2 x 24 x 32", 0), (lambda data: data, "'wrong'.*shape", 1)]:
        calls.clear()
        with pytest.raises(patina.InputError, match=cause):
            client.evaluate(dataset, {"first": counted, "wrong": wrong})
        assert len(calls) == tries
