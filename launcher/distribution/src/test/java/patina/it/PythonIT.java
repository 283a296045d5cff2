package patina.it;

import java.io.IOException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The embedding API from Debian's Python, through JPype. */
class PythonIT extends Driven {
    @Tag(Cli.FULL)
    @Test
    void theExampleRunsAndTheAdjointIsExact() throws IOException {
        cli.save("p0.npy", Samples.gaussian(12, 20, 5, 13, 1.5));
        cli.ok("simulate @p0.npy --forward fft-exact --response 3e6:1:40 -o @scan.h5" + Cli.LINE);
        cli.ok("reconstruct @scan.h5 --solver direct -o @direct.npy");
        cli.python(
                """
   import contextlib, io, pathlib, sys
   sys.dont_write_bytecode = True
   home = pathlib.Path(r'%s')
   sys.path.append(str(home / 'examples/python'))
   import bridge, least_squares
   with contextlib.redirect_stdout(io.StringIO()) as printed:
       least_squares.main(home)
   errors = [float(line.split()[-1]) for line in printed.getvalue().splitlines()]
   assert len(errors) == 2 and max(errors) < 0.1, errors

   with bridge.start(home) as patina, patina.scan(pathlib.Path('scan.h5')) as scan:
       model = bridge.Model(patina, scan.setup())
       data = bridge.to_numpy(scan.traces(0, 0))
       np.testing.assert_allclose(model.forward(np.load('p0.npy')), data, atol=1e-5)
       np.testing.assert_allclose(model.inverse(data).clip(0), np.load('direct.npy').squeeze().clip(0), atol=1e-5)
       x = np.random.default_rng(1).normal(size=(3, 12, 20))
       y = model.forward(x) + data
       np.testing.assert_allclose(np.vdot(model.forward(x), y), np.vdot(x, model.adjoint(y)), rtol=1e-4)
       np.testing.assert_raises(ValueError, model.forward, x[0].T)
   """
                        .formatted(Cli.HOME));
    }
}
