package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import patina.spi.FloatArray;

/** Each reader gives what the format's usual library gives, or names what it lacks. */
class StoredNumbersIT extends Driven {
    private static final String DATA =
            """
            data = np.random.default_rng(1).integers(-100, 100, (7, 300, 12))
            data[:, 100:200] //= 50
            """;

    /** Compares each file in a folder with the NPY file beside it, which the library read from it. */
    private void assertAllEqual(String reader, String array, int count) throws IOException {
        List<Path> files;
        try (Stream<Path> all = Files.list(cli.folder)) {
            files = all.filter(path -> !path.toString().endsWith(".npy"))
                    .sorted()
                    .toList();
        }
        assertThat(files).hasSize(count);
        for (Path each : files) {
            FloatArray expected = Npy.read(Path.of(each + ".npy"));
            FloatArray read = stored(each, each.endsWith("old.mat") ? "mat4" : reader, array);
            assertThat(read.shape()).as("%s", each).isEqualTo(expected.shape());
            assertThat(read.values()).as("%s", each).isEqualTo(expected.values());
        }
    }

    @Test
    void hdf5ArraysThatGrewOrHaveGaps() throws IOException {
        cli.python(
                DATA
                        + """
                import glob, itertools
                limits = None, (None, 300, 12), (7, 300, None), (None, None, 12), (20, 400, 12)
                packs = {}, dict(compression='gzip', shuffle=True, fletcher32=True)
                for i, (version, most, pack) in enumerate(itertools.product(('earliest', 'latest'), limits, packs)):
                    with h5py.File(f'{i}.h5', 'w', libver=version) as f:
                        array = f.create_dataset('data', data.shape, '>i2', chunks=(1, 3, 5), maxshape=most, fillvalue=9, **pack)
                        for frame in 0, 1, 5, 6:
                            array[frame] = data[frame]
                with h5py.File('narrow.h5', 'w') as f:
                    narrow = h5py.h5t.STD_I16LE.copy()
                    narrow.set_precision(12)
                    h5py.Dataset(h5py.h5d.create(f.id, b'data', narrow, h5py.h5s.create_simple(data.shape)))[...] = data
                with h5py.File('linked.h5', 'w', userblock_size=1024) as f:
                    f['raw/a'], f['data'] = data, h5py.SoftLink('/raw/a')
                for name in glob.glob('*.h5'):
                    np.save(name, h5py.File(name)['data'][...].astype('f4'))
                """);
        assertAllEqual("hdf5", "/data", 22);
    }

    @Test
    void tiffsOfEveryTypeAndLayout() throws IOException {
        cli.python(
                DATA
                        + """
                forms = [dict(photometric='minisblack') | form for form in (
                    {}, dict(bigtiff=True), dict(byteorder='>'), dict(tile=(32, 16)), dict(photometric='miniswhite'),
                    dict(compression='zlib', rowsperstrip=7))]
                cases = [(data.astype(kind), form) for kind in ('i1', 'u2', 'u4', 'f2', 'f8') for form in forms]
                cases += [(data.astype('u2'), dict(forms[-1], predictor=True)),
                          (data.astype('f4'), dict(imagej=True, truncate=True)),
                          (data[:3].astype('f4'), dict(photometric='rgb', planarconfig='separate'))]
                for i, (array, form) in enumerate(cases):
                    tifffile.imwrite(f'{i}.tif', array, **form)
                    np.save(f'{i}.tif', tifffile.imread(f'{i}.tif').astype('f4'))
                """);
        assertAllEqual("picture", "picture", 33);
    }

    @ParameterizedTest
    @ValueSource(strings = {"LZW", "PackBits", "Deflate"})
    void tiffsThatJavaCompresses(String compression) throws IOException {
        BufferedImage picture = new BufferedImage(3000, 20, BufferedImage.TYPE_USHORT_GRAY);
        Random random = new Random(1);
        FloatArray values = FloatArray.generate(i -> i % 900 < 300 ? 7 : random.nextInt(40_000), 20, 3000);
        picture.getRaster().setSamples(0, 0, 3000, 20, 0, values.values());
        ImageWriter writer = ImageIO.getImageWritersByFormatName("tiff").next();
        ImageWriteParam how = writer.getDefaultWriteParam();
        how.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
        how.setCompressionType(compression);
        try (ImageOutputStream out =
                ImageIO.createImageOutputStream(file("packed.tif").toFile())) {
            writer.setOutput(out);
            writer.write(null, new IIOImage(picture, null, null), how);
        }
        assertThat(stored(file("packed.tif"), "picture", "picture").values()).isEqualTo(values.values());
    }

    @Test
    void matFilesThatAreOldSparseOrHuge() throws IOException {
        cli.python(
                DATA
                        + """
                import scipy.sparse
                for name, array, form in ('old', data[0] / 4, '4'), ('huge', data[0].astype('u8'), '5'), ('sparse', scipy.sparse.csc_matrix(data[0] / 4), '5'):
                    scipy.io.savemat(name + '.mat', {'data': array}, format=form)
                    np.save(name + '.mat', (array.toarray() if name == 'sparse' else array).astype('f4'))
                """);
        assertAllEqual("mat", "data", 3);
    }

    @Test
    void whatCannotBeReadIsNamedAndNothingElseIsTakenInItsPlace() throws IOException {
        cli.python(
                DATA
                        + """
                scipy.io.savemat('complex.mat', {'data': data[0] * 1j, 'background': data[1]})
                with h5py.File('filter.h5', 'w') as f:
                    f.create_dataset('data', data=data[0], scaleoffset=0)
                with h5py.File('checksum.h5', 'w') as f:
                    at = f.create_dataset('data', data=data[0], chunks=(300, 12), fletcher32=True).id.get_chunk_info(0).byte_offset
                with open('checksum.h5', 'r+b') as f:
                    f.seek(at + 3)
                    f.write(b'x')
                """);
        Map.of("complex.mat", "complex", "filter.h5", "scale-offset", "checksum.h5", "Fletcher32")
                .forEach((name, cause) -> {
                    Cli.Result result = cli.run("reconstruct @" + name + " --solver direct -o @image.npy" + Cli.LINE);
                    assertThat(result.exit()).isEqualTo(2);
                    assertThat(result.err().replace(name, "")).contains(cause).doesNotContain("damaged");
                });
    }
}
