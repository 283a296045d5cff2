package patina.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import patina.saved.Weights;
import patina.spi.FloatArray;

/** Modules that Debian's PyTorch saves, used by flags alone. */
class TorchScriptIT extends Driven {
    private static final String RING =
            Cli.LINE + " --sensor ring --radius 5e-3 --detectors 16 --waves 3d --response none";

    @Test
    void aSavedDenoiserRunsInEachRoleAndAWrongModuleGetsTheContract() throws IOException {
        cli.python(
                """
   import torch
   from torch import nn
   blur = nn.Conv2d(1, 1, 3, padding=1, bias=False)
   blur.weight.data = torch.outer(*[torch.tensor([0.25, 0.5, 0.25])] * 2)[None, None]
   torch.jit.script(nn.Sequential(blur, nn.Dropout(0.5), nn.ReLU(True))).save('denoiser.pt')
   torch.jit.trace(nn.Identity(), torch.zeros(1, 1, 4, 4)).save('same.pt')
   torch.jit.script(nn.Conv2d(3, 3, 1)).save('colour.pt')
   torch.jit.script(nn.Conv2d(1, 1, 3)).save('cropping.pt')
   torch.save(blur.state_dict(), 'state.pt')
   """);
        FloatArray source = Samples.gaussian(32, 32, 12, 18, 3);
        cli.save("p0.npy", source);
        cli.ok("simulate @p0.npy --snr 10 -o @data.npy" + RING);
        String pnp = "reconstruct @data.npy --size 32x32 --solver pnp" + RING;
        ToDoubleFunction<String> error =
                name -> Samples.error(cli.array(pnp + " --set denoiser=" + file(name)), source);
        assertThat(error.applyAsDouble("denoiser.pt")).isLessThan(0.7 * error.applyAsDouble("same.pt"));

        // A plan cannot have code loaded, be it among the user's settings or among the solver's own.
        String denoiser = " --set denoiser=" + file("denoiser.pt");
        cli.ok(pnp + denoiser + " -o @planned.h5");
        assertThat(cli.run("reconstruct @data.npy --plan @planned.h5 -o @x.npy").err())
                .contains("may be code", denoiser);
        assertThat(cli.array("reconstruct @data.npy --plan @planned.h5" + denoiser)
                        .values())
                .isEqualTo(cli.array(pnp + denoiser).values());
        assertThat(cli.run("reconstruct @data.npy --plan @planned.h5 --solver fit --prior denoiser -o @x.npy")
                        .err())
                .contains("may be code");
        cli.ok("reconstruct @data.npy --plan @planned.h5 --solver tv -o @x.npy");
        cli.ok(pnp.replace("reconstruct", "plan") + denoiser + " -o @plan.json");
        cli.python(
                "import json; p = json.load(open('plan.json')); p['positions'][0]['settings'] = []; json.dump(p, open('plan.json', 'w'))");
        assertThat(cli.run("reconstruct @data.npy --plan @plan.json -o @x.npy").err())
                .contains("--set denoiser=FILE");

        UnaryOperator<String> refusal =
                name -> cli.run(pnp + " -o @x.npy --set denoiser=" + file(name)).err();
        assertThat(refusal.apply("colour.pt")).contains("[batch, 1, rows, columns]", "3 channels");
        assertThat(refusal.apply("cropping.pt")).contains("with the same sizes", "gave 2 x 1 x 30 x 30");
        assertThat(refusal.apply("state.pt")).contains("torch.jit.script");
        assertThat(cli.run(pnp + " -o @x.npy").err()).contains("--set denoiser=FILE");

        cli.ok("dataset --synthetic 2 --size 16x16 -o @set.h5");
        String same = " --set primal.file=" + file("same.pt") + " --primal-network torchscript";
        assertThat(cli.scores("psnr", "evaluate @set.h5 --solver unet" + same).get("unet"))
                .isCloseTo(
                        cli.scores("psnr", "evaluate @set.h5 --solver direct").get("direct"), within(1e-3));
        assertThat(cli.run("evaluate @set.h5 --solver exact-unrolled" + same).err())
                .contains("[batch, 8, rows, columns]", "[batch, 5, rows, columns]");

        String both = " --set file=" + file("denoiser.pt");
        cli.ok(
                "train @set.h5 --solver mc-pd --primal-network torchscript --correction-network torchscript --set trainable=true --steps 5 -o @run"
                        + both);
        Map<String, FloatArray> trained =
                Weights.read(file("run/best.safetensors")).tensors();
        assertThat(trained).containsOnlyKeys("primal.0.weight", "correction.0.weight");
        assertThat(trained.values()).noneMatch(kernel -> kernel.values()[4] == 0.25f);
        cli.ok("evaluate @set.h5 --weights @run/best.safetensors" + both);
        // A weights file cannot have code loaded.
        assertThat(cli.run("evaluate @set.h5 --weights @run/best.safetensors").err())
                .contains("--set file=FILE");
    }
}
