package io.pagelab.hunt.torture;

import static java.util.Objects.requireNonNull;

import io.pagelab.PoolStatistics;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;

/** What a run has done and injected, so that a run which did nothing is seen. Any thread may call any method. */
final class Tally {
    private final Map<Fault, LongAdder> faults = zeros(Fault.class);
    private final Map<Operation, LongAdder> operations = zeros(Operation.class);
    private final Map<String, Map<String, LongAdder>> groups = new ConcurrentSkipListMap<>();

    static String label(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    void count(Fault fault) {
        Objects.requireNonNull(faults.get(fault)).increment();
    }

    void count(Operation operation) {
        Objects.requireNonNull(operations.get(operation)).increment();
    }

    void add(String group, String name, long amount) {
        groups.computeIfAbsent(group, _ -> new ConcurrentSkipListMap<>())
                .computeIfAbsent(name, _ -> new LongAdder())
                .add(amount);
    }

    void add(PoolStatistics counts) {
        Map.of(
                        "evictions", counts.evictions(),
                        "write-backs", counts.writeBacks(),
                        "direct-reclaims", counts.directReclaims(),
                        "read-aheads", counts.readAheads(),
                        "copies-on-write", counts.copiesOnWrite(),
                        "tier-moves", counts.demotions() + counts.promotions(),
                        "migrations", counts.migrations(),
                        "quota-evictions", counts.quotaEvictions(),
                        "shootdowns", requireNonNull(counts.mechanismCounters().get("shootdowns")))
                .forEach((name, amount) -> add("the pools did", name, amount));
    }

    Map<String, String> figures() {
        Map<String, String> figures = new LinkedHashMap<>();
        long total = operations.values().stream().mapToLong(LongAdder::sum).sum();
        figures.put("operations", Long.toString(total));
        figures.put("by kind", line(operations));
        figures.put("injected", line(faults));
        groups.forEach((group, counts) -> figures.put(group, line(counts)));
        return figures;
    }

    private static String line(Map<?, LongAdder> counts) {
        return counts.entrySet().stream()
                .map(entry -> (entry.getKey() instanceof Enum<?> constant ? label(constant) : entry.getKey()) + " "
                        + entry.getValue())
                .collect(Collectors.joining(", "));
    }

    private static <E extends Enum<E>> Map<E, LongAdder> zeros(Class<E> type) {
        Map<E, LongAdder> counts = new EnumMap<>(type);
        EnumSet.allOf(type).forEach(constant -> counts.put(constant, new LongAdder()));
        return counts;
    }
}
