package patina.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import patina.spi.FloatArray;

/** Trades files with h5py, SciPy, tifffile and NiBabel, where Debian's Python has them. */
class OtherToolsIT extends Driven {
    @Test
    void theyReadWhatPatinaWrites() throws IOException {
        cli.save(
                "p0.npy",
                FloatArray.stack(IntStream.range(0, 3)
                        .mapToObj(i -> Samples.gaussian(14, 20, 6, 4 + 3 * i, 1.5))
                        .toList()));
        for (String format : List.of("npy", "h5", "mat")) {
            cli.ok("simulate @p0.npy --samples 31 -o @data." + format + Cli.LINE);
        }
        for (String format : List.of("npy", "h5", "mat", "tif", "nii.gz")) {
            cli.ok("reconstruct @data.h5 --solver direct -o @image." + format);
        }
        cli.python(
                """
                data, image, same = np.load('data.npy'), np.load('image.npy'), np.testing.assert_array_equal
                ipasc = h5py.File('data.h5')
                same(ipasc['binary_time_series_data'][:, :, 0, :], data.T)
                np.testing.assert_allclose(ipasc['meta_data_device/detectors/0000000001/detector_position'], [-8.5e-4, 0, 0])
                same(scipy.io.loadmat('data.mat')['data'], data)
                same(h5py.File('image.h5')['image'], image)
                same(scipy.io.loadmat('image.mat')['image'], image)
                tiff, nifti = tifffile.TiffFile('image.tif'), nibabel.load('image.nii.gz')
                same(tiff.asarray(), image)
                pixels, millimetres = tiff.pages[0].tags['XResolution'].value
                assert (pixels / millimetres, tiff.imagej_metadata['unit'], tiff.imagej_metadata['frames']) == (10, 'mm', 3)
                same(nifti.get_fdata()[:, :, 0].T, image)
                np.testing.assert_allclose(nifti.header.get_zooms()[:3], 0.1)
                for record in (h5py.File('image.h5')['patina'][()], scipy.io.loadmat('image.mat')['patina'][0],
                               tiff.pages[0].tags['Software'].value, nifti.header.extensions[0].get_content()):
                    assert json.loads(record)['solver'] == 'direct'
                """);
    }

    @Test
    void patinaReadsWhatTheyWrite() throws IOException {
        cli.python(
                """
                data = (np.arange(3 * 40 * 12).reshape(3, 40, 12) ** 2 % 97).astype('f4')
                np.save('plain.npy', data)
                np.save('fortran.npy', np.asfortranarray(data.astype('>f2')))
                np.savez_compressed('packed.npz', traces=data.astype('f8'), note='text', rate=4e7)
                scipy.io.savemat('nested.mat', {'scan': {'traces': data, 'gain': 2}}, do_compression=True)
                tifffile.imwrite('stack.tif', data, photometric='minisblack')
                with h5py.File('chunked.h5', 'w') as f:
                    f.create_dataset('a/b', data=data.astype('>i4'), chunks=(2, 7, 5), compression='gzip', shuffle=True)
                with h5py.File('lzf.h5', 'w') as f:
                    f.create_dataset('b', data=data, compression='lzf')
                with h5py.File('cells.mat', 'w', userblock_size=512) as f:
                    f.create_dataset('scan/runs', data=[[f.create_dataset('#refs#/a', data=data.T).ref]], dtype=h5py.ref_dtype)
                open('cells.mat', 'r+b').write(b'MATLAB 7.3 MAT-file')
                """);
        String flags = " --solver direct --offset keep" + Cli.LINE;
        FloatArray expected = cli.array("reconstruct @plain.npy" + flags);
        for (String name : List.of(
                "fortran.npy",
                "packed.npz",
                "nested.mat",
                "stack.tif",
                "chunked.h5",
                "lzf.h5",
                "cells.mat:scan.runs{1}")) {
            assertThat(cli.array("reconstruct @" + name + flags).values())
                    .as(name)
                    .isEqualTo(expected.values());
        }
    }
}
