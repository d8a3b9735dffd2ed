package io.pagelab;

/**
 * How hard a pool was paging over a stretch of time; see {@link PoolStatistics#thrashingSince}. Immutable, so any thread
 * may use it.
 */
public final class Thrashing {
    private final double refaultsPerEviction;
    private final double stalledShare;

    Thrashing(double refaultsPerEviction, double stalledShare) {
        this.refaultsPerEviction = refaultsPerEviction;
        this.stalledShare = stalledShare;
    }

    /** Near 1 if what is evicted is soon needed again, and near 0 in a scan. */
    public double refaultsPerEviction() {
        return refaultsPerEviction;
    }

    /**
     * The time that faults spent waiting for a frame or reading an evicted page, summed over threads, as a share of the
     * stretch. It is at most 1.
     */
    public double stalledShare() {
        return stalledShare;
    }

    /** Whether most evictions were undone, and that took most of the time. */
    public boolean isSevere() {
        return refaultsPerEviction > 0.5 && stalledShare > 0.5;
    }

    /** For people to read. The form may change. */
    @Override
    public String toString() {
        return "Thrashing[refaultsPerEviction=" + refaultsPerEviction + ", stalledShare=" + stalledShare + "]";
    }
}
