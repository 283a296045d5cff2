package patina.host;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import org.osgi.framework.Constants;

/** The packages that the host lends to every bundle. DJL is among them because its native library loads only once. */
final class HostPackages {
    private static final List<String> DJL = List.of(
            "",
            ".engine",
            ".ndarray",
            ".ndarray.index",
            ".ndarray.internal",
            ".ndarray.types",
            ".nn",
            ".nn.convolutional",
            ".nn.core",
            ".nn.norm",
            ".nn.pooling",
            ".training",
            ".training.initializer",
            ".util");

    /** The jars on the class path whose packages are lent as their own manifests state them, with their versions. */
    private static final List<String> LENT =
            List.of("patina-spi", "patina-engine", "patina-launcher", "slf4j.api", "com.google.gson");

    private HostPackages() {}

    /** Returns them as an Export-Package header. */
    static String exports() throws IOException {
        List<String> exports =
                new ArrayList<>(DJL.stream().map(name -> "ai.djl" + name).toList());

        for (URL url : Collections.list(HostPackages.class.getClassLoader().getResources(JarFile.MANIFEST_NAME))) {
            try (InputStream in = url.openStream()) {
                Attributes manifest = new Manifest(in).getMainAttributes();
                if (LENT.contains(String.valueOf(manifest.getValue(Constants.BUNDLE_SYMBOLICNAME)))) {
                    exports.add(manifest.getValue(Constants.EXPORT_PACKAGE));
                }
            }
        }
        return String.join(",", exports);
    }
}
