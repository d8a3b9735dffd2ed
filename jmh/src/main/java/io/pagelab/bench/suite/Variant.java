package io.pagelab.bench.suite;

import java.io.Serializable;
import java.util.Map;

/**
 * The JMH parameters of {@link PageAccess}.
 *
 * @param resident the percentage of the pages that fit in memory
 * @param policy {@link #NONE} for a peer
 * @param store {@link #NONE} for a peer
 * @param workload a generator or the path of a trace
 */
public record Variant(String impl, int resident, String policy, String store, String workload) implements Serializable {
    public static final String NONE = "-";

    public Map<String, String> asParameters() {
        return Map.of(
                "impl", impl,
                "resident", Integer.toString(resident),
                "policy", policy,
                "store", store,
                "workload", workload);
    }
}
