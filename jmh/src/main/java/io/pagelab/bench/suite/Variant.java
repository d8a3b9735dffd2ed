package io.pagelab.bench.suite;

import static io.pagelab.bench.cache.CacheSettings.ALL_RESIDENT;

import io.pagelab.bench.cache.PagelabImplementation;
import io.pagelab.bench.cache.Tuning;
import java.io.Serializable;
import java.util.Map;

/**
 * The JMH parameters of {@link PageAccess}, and the tuning, which a fork gets in its job file since it may hold a password.
 *
 * @param resident the percentage of the pages that fit in memory
 * @param policy {@link #NONE} for a peer
 * @param store {@link #NONE} for a peer
 * @param workload a generator or the path of a trace
 */
public record Variant(String impl, int resident, String policy, String store, String workload, Tuning tuning)
        implements Serializable {
    public static final String NONE = "-";

    /** Of a microbenchmark, which opens what it needs itself. */
    public static final Variant MICRO = new Variant(PagelabImplementation.NAME, ALL_RESIDENT, NONE, NONE, NONE);

    public Variant(String impl, int resident, String policy, String store, String workload) {
        this(impl, resident, policy, store, workload, Tuning.DEFAULT);
    }

    /** With one more setting in its file. */
    public Variant with(String key, String value) {
        var changed = new Tuning(tuning.reclaimer(), tuning.config().with(key, value), tuning.extraFrames());
        return new Variant(impl, resident, policy, store, workload, changed);
    }

    public Map<String, String> asParameters() {
        return Map.of(
                "impl", impl,
                "resident", Integer.toString(resident),
                "policy", policy,
                "store", store,
                "workload", workload);
    }
}
