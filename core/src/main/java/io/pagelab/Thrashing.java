package io.pagelab;

/**
 * How hard a pool was paging over a stretch of time; see {@link PoolStatistics#thrashingSince}.
 *
 * @param refaultsPerEviction near 1 if what is evicted is soon needed again, and near 0 in a scan
 * @param stalledShare the time that faults spent waiting for a frame or reading an evicted page, summed over threads, as
 *     a share of the stretch; at most 1
 */
public record Thrashing(double refaultsPerEviction, double stalledShare) {
    /** Whether most evictions were undone, and that took most of the time. */
    public boolean isSevere() {
        return refaultsPerEviction > 0.5 && stalledShare > 0.5;
    }
}
