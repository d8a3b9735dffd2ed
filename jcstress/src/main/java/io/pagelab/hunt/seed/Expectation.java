package io.pagelab.hunt.seed;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What should become of one seed.
 *
 * @param checks those to try, in order: each a name, and perhaps options after commas
 * @param ifMissed what it counts as when none of them catches it
 * @param reason why, if that is an excuse
 */
record Expectation(List<String> checks, Fault.Status ifMissed, String reason) {
    static final String TABLE = "expectations.txt";

    /** For a fence or CAS that the table lacks. */
    static final Expectation NONE = new Expectation(List.of(), Fault.Status.MISSED, TABLE + " names no check for it");

    /** By the seed's id. The table explains its own layout. */
    static Map<String, Expectation> table() throws IOException {
        Map<String, Expectation> table = new LinkedHashMap<>();
        try (InputStream text = Objects.requireNonNull(Expectation.class.getResourceAsStream(TABLE), TABLE)) {
            new String(text.readAllBytes(), StandardCharsets.UTF_8)
                    .replaceAll("\\R +", " ")
                    .lines()
                    .filter(line -> !line.isBlank() && !line.startsWith("#"))
                    .map(line -> line.split(" +", 2))
                    .forEach(row -> table.put(row[0], parse(row[1])));
        }
        return table;
    }

    static String nameOf(String check) {
        return check.split(",", -1)[0];
    }

    static Map<String, String> optionsOf(String check) {
        return Stream.of(check.split(",", -1))
                .skip(1)
                .map(option -> option.split("=", 2))
                .collect(Collectors.toMap(option -> option[0], option -> option[1]));
    }

    private static Expectation parse(String row) {
        int colon = row.indexOf(':');
        if (colon < 0) {
            return new Expectation(words(row), Fault.Status.MISSED, "");
        }
        List<String> words = words(row.substring(0, colon));
        Fault.Status excuse = switch (words.getLast()) {
            case "harmless" -> Fault.Status.HARMLESS;
            case "x86" -> Fault.Status.UNOBSERVABLE;
            default -> throw new IllegalStateException(TABLE + " has an unknown excuse in: " + row);
        };
        return new Expectation(
                words.subList(0, words.size() - 1),
                excuse,
                row.substring(colon + 1).strip());
    }

    private static List<String> words(String text) {
        return List.of(text.strip().split(" +", -1));
    }
}
