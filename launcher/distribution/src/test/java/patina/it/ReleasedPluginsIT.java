package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import patina.host.Installation;
import patina.spi.FloatArray;

/** Runs the two examples as release 1.0.0 compiled them. Those jars never change. */
class ReleasedPluginsIT extends Driven {
    private static final String PLUGINS = " --plugins @plugins";
    private static final String FOCUSED = " --forward focused --inverse focused" + PLUGINS;

    @BeforeEach
    void install() throws IOException {
        Files.createDirectory(file("plugins"));
        for (Path folder : List.of(Cli.HOME.resolve("plugins"), Cli.RESOURCES.resolve("released"))) {
            for (Path jar : Installation.jars(folder)) {
                Files.copy(jar, file("plugins").resolve(jar.getFileName()));
            }
        }
    }

    @Test
    void itsSolverTrainsOnItsModel() {
        cli.ok("dataset --synthetic 4 --size 16x20 --forward focused -o @set.h5" + PLUGINS);
        cli.ok("train @set.h5 --solver learned-descent --set width=4 --steps 5 -o @run" + FOCUSED);
        assertThat(cli.scores("psnr", "evaluate @set.h5 --weights @run/best.safetensors" + FOCUSED)
                        .get("auto"))
                .isGreaterThan(15);
    }

    @Test
    void itsModelGetsTheResponsesPhaseFromTheHost() {
        FloatArray source = Samples.gaussian(32, 20, 16, 8, 1.5);
        cli.save("p0.npy", source);
        String simulate = "simulate @p0.npy --forward focused --response 2e6:3:%d" + Cli.LINE + PLUGINS;
        FloatArray upright = cli.array(simulate.formatted(0));
        FloatArray inverted = cli.array(simulate.formatted(180));
        assertThat(Samples.correlation(upright, inverted)).isLessThan(-0.999);
        cli.save("data.npy", inverted);
        assertThat(Samples.correlation(
                        cli.array("reconstruct @data.npy --size 32x20 --solver tv --response 2e6:3:180" + Cli.LINE
                                + FOCUSED),
                        source))
                .isGreaterThan(0.9);
    }
}
