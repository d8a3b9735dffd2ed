package io.pagelab.hunt.torture;

import io.pagelab.PagePool;
import io.pagelab.hunt.check.BadOption;
import java.time.Duration;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What the user has fixed. The rest is drawn. */
final class Options {
    static final String ROUND = "round";

    private static final int MOST_PLATFORM_THREADS = 16;
    private static final int MOST_THREADS = 10_000;
    private static final int MOST_FRAMES = 4096;
    private static final int USUAL_PATIENCE_SECONDS = 20;
    private static final List<String> KEYS =
            List.of(ROUND, "policy", "reclaimer", "store", "tlb.mode", "frames", "threads", "faults", "patience");

    private final Map<String, String> given;
    private final List<String> stores;

    /** Throws {@link BadOption} for whatever could never run. */
    Options(Map<String, String> given, boolean hasRedis) {
        this.given = given;
        this.stores = PagePool.stores().stream()
                .filter(name -> hasRedis || !name.equals(Stores.REDIS))
                .toList();
        given.keySet().forEach(key -> requireAmong("an option of the torture run", key, KEYS));
        if (!hasRedis && Stores.REDIS.equals(given.get("store"))) {
            throw new BadOption("store=redis needs a redis-server on the PATH, and there is none");
        }
        List.of("policy", "reclaimer", "store", "tlb.mode").forEach(this::choices);
        number(ROUND, 0, Integer.MAX_VALUE);
        frames();
        threads();
        faults();
        patience();
    }

    /** The values that a setting may take in this run. */
    List<String> choices(String key) {
        List<String> all = switch (key) {
            case "policy" -> PagePool.policies();
            case "reclaimer" -> PagePool.reclaimers();
            case "store" -> stores;
            default -> List.of("lazy", "eager", "batched");
        };
        String value = given.get(key);
        return value == null ? all : List.of(requireAmong("a " + key, value, all));
    }

    Optional<Integer> round() {
        return number(ROUND, 0, Integer.MAX_VALUE);
    }

    Optional<Integer> frames() {
        return number("frames", 1, MOST_FRAMES);
    }

    Optional<Integer> threads() {
        return number("threads", 1, MOST_THREADS);
    }

    static boolean areVirtual(int threads) {
        return threads > MOST_PLATFORM_THREADS;
    }

    Optional<Set<Fault>> faults() {
        return Optional.ofNullable(given.get("faults")).map(Options::parseFaults);
    }

    /** How long nothing may move before that is a hang. */
    Duration patience() {
        return Duration.ofSeconds(number("patience", 1, 3600).orElse(USUAL_PATIENCE_SECONDS));
    }

    /** The options that run round {@code number} alone. */
    Map<String, String> forRound(int number) {
        Map<String, String> options = new LinkedHashMap<>(given);
        options.put(ROUND, Integer.toString(number));
        return options;
    }

    @Override
    public String toString() {
        return given.toString();
    }

    private static Set<Fault> parseFaults(String text) {
        List<String> labels = Stream.of(Fault.values()).map(Fault::label).toList();
        Set<Fault> faults = EnumSet.noneOf(Fault.class);
        for (String label : text.equals("none") ? new String[0] : text.split(",", -1)) {
            faults.add(List.of(Fault.values()).get(labels.indexOf(requireAmong("a fault", label, labels))));
        }
        return faults;
    }

    private Optional<Integer> number(String key, int least, int most) {
        String text = given.get(key);
        if (text != null
                && !(text.matches("\\d{1,10}") && Long.parseLong(text) >= least && Long.parseLong(text) <= most)) {
            throw new BadOption(key + " takes a whole number from " + least + " to " + most + ", not '" + text + "'");
        }
        return Optional.ofNullable(text).map(Integer::valueOf);
    }

    private static String requireAmong(String what, String value, List<String> choices) {
        if (!choices.contains(value)) {
            throw new BadOption("'" + value + "' is not " + what + "; choose from " + String.join(", ", choices));
        }
        return value;
    }
}
