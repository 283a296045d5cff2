package patina.options;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import patina.spi.FloatArray;
import patina.spi.ImpulseResponse;
import patina.spi.InputException;
import patina.spi.Setting;
import patina.spi.Transducer;

/** Writes options that hold arrays as a setup file with tables beside it. */
final class SetupTables {
    private SetupTables() {}

    static Map<String, String> of(ScanOptions options, String name) {
        Map<Field<?>, String> tables = new LinkedHashMap<>();
        Field.ALL.forEach(field -> options.array(field)
                .ifPresent(array -> tables.put(field, (field == Field.CHANNELS ? "delay,gain\n" : "") + csv(array))));
        ScanOptions rest = options;
        Optional<Transducer> measured = options.get(Field.RESPONSE)
                .flatMap(response -> response)
                .filter(response -> response.impulseResponse().isPresent());
        if (measured.isPresent()) {
            tables.put(Field.RESPONSE, csv(measured.get().impulseResponse().orElseThrow()));
            rest = measured.get().constantPhase() == 0
                    ? rest
                    : rest.with(Field.PHASE, measured.get().constantPhase());
        }
        Map<String, String> files = new LinkedHashMap<>();
        List<Setting> named = new ArrayList<>();
        for (Map.Entry<Field<?>, String> table : tables.entrySet()) {
            String file =
                    name.replaceFirst("\\.toml$", "") + "." + table.getKey().name() + ".csv";
            files.put(file, table.getValue());
            named.add(new Setting(table.getKey().name(), file));
            rest = rest.without(table.getKey());
        }
        if (!files.isEmpty()) {
            named.add(new Setting(SetupFile.DIGEST, SetupFile.digest(files.values())));
        }
        Map<String, String> all = new LinkedHashMap<>(Map.of(
                name,
                SetupFile.write(
                        Stream.concat(rest.settings().stream(), named.stream()).toList())));
        all.putAll(files);
        return all;
    }

    private static String csv(ImpulseResponse impulse) {
        float[] samples = impulse.samples();
        return IntStream.range(0, samples.length)
                .mapToObj(n -> (n - impulse.zeroDelay()) * impulse.dt() + "," + samples[n])
                .collect(Collectors.joining("\n", "time,response\n", "\n"));
    }

    private static String csv(FloatArray table) {
        if (table.rank() != 2) {
            throw new InputException("An array of %s is no table. Save it as NPY, and give that file.", table);
        }
        int columns = table.size(1);
        return IntStream.range(0, table.values().length)
                .mapToObj(i -> Float.toString(table.values()[i]).replaceFirst("\\.0$", "")
                        + (i % columns == columns - 1 ? "\n" : ","))
                .collect(Collectors.joining());
    }
}
