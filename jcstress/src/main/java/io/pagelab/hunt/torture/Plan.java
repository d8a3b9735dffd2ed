package io.pagelab.hunt.torture;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * All that one round's seed decides. The schedule is the machine's.
 *
 * @param settings of the pool, as its settings file would have them
 * @param weights how often each operation is chosen
 */
record Plan(
        long seed,
        Map<String, String> settings,
        Data data,
        Crowd crowd,
        Set<Fault> faults,
        Map<Operation, Integer> weights,
        Ending ending) {

    enum Ending {
        /** The threads stop, and the pool is audited. */
        QUIET,
        /** The pool closes while they work. */
        SUDDEN_CLOSE,
        /** Some pin every frame, the rest come to wait, and then the pool closes. */
        CLOSE_UNDER_SIEGE
    }

    /**
     * The three regions that last all round.
     *
     * @param pages in each
     * @param sidePageSize of the anonymous region in a space of its own; not the pool's for folios and small classes
     * @param quota of that space, or 0
     * @param wrapsStores whether faults can be put in front of the stores; if not, the pool opens them as for any user
     */
    record Data(int pages, int sidePageSize, int filePageSize, int quota, boolean wrapsStores) {}

    record Crowd(int threads, boolean virtual, Duration duration) {}

    /** No wait may reach it, so that a starved machine fails nothing. The watchdog sees those that never end. */
    static final String PATIENT_LIMIT = "600min";

    int frames() {
        return Integer.parseInt(setting("frames"));
    }

    int pageSize() {
        return Integer.parseInt(setting("pageSize"));
    }

    String store() {
        return setting("store");
    }

    /** Whether the pool's limits are so short that a wait may end at them. */
    boolean isImpatient() {
        return !setting("stallLimit").equals(PATIENT_LIMIT);
    }

    boolean has(String key) {
        return settings.containsKey(key);
    }

    String setting(String key) {
        return Objects.requireNonNull(settings.get(key), key);
    }

    Plan with(String key, String value) {
        Map<String, String> more = new LinkedHashMap<>(settings);
        more.put(key, value);
        return new Plan(seed, more, data, crowd, faults, weights, ending);
    }

    Map<String, String> describe() {
        Map<String, String> all = new LinkedHashMap<>(settings);
        all.put("threads", crowd.threads + (crowd.virtual ? " virtual" : " platform"));
        all.put("pages per region", Integer.toString(data.pages));
        all.put("page sizes", "file " + data.filePageSize + ", side " + data.sidePageSize);
        all.put("side quota", data.quota == 0 ? "none" : Integer.toString(data.quota));
        all.put(
                "faults",
                faults.isEmpty() ? "none" : faults.stream().map(Fault::label).collect(Collectors.joining(",")));
        all.put("ending", Tally.label(ending));
        return all;
    }

    void countIn(Tally tally) {
        for (String key : List.of("policy", "reclaimer", "store", "tlb.mode")) {
            tally.add("rounds by " + key, setting(key), 1);
        }
        tally.add("rounds by ending", Tally.label(ending), 1);
        Map<String, Boolean> features = Map.of(
                "one-frame", frames() == 1,
                "virtual-threads", crowd.virtual,
                "folios", Math.max(data.sidePageSize, data.filePageSize) > pageSize(),
                "nodes", has("nodes"),
                "resizing", has("maxMemory"),
                "quota", data.quota > 0,
                "tiers", has("cachelib.tiers"),
                "compressor", "lz4".equals(settings.get("compressor.codec")),
                "swap-limit", has("swapLimit"),
                "short-limits", isImpatient());
        features.forEach((name, present) -> tally.add("rounds with", name, present ? 1 : 0));
    }
}
