package io.pagelab;

import io.pagelab.access.AccessParts;
import io.pagelab.pool.Engine;
import io.pagelab.shootdown.Shootdowns;
import io.pagelab.worker.Counter;
import io.pagelab.worker.Counters;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A pool's counts since it opened, and its levels at one time. They are exact for a quiet pool; in a busy one each
 * figure is from a slightly different moment. Immutable, so any thread may use it.
 *
 * <p>Counts of pages and frames, {@link #refaults} among them, count a folio as its base pages. An access to one, and so
 * a fault, counts once.
 */
public final class PoolStatistics {
    private final Counters counters;
    private final Shootdowns.Counts shootdowns;
    private final long takenAt;
    private final long regionsKilled;
    private final int freeFrames;
    private final int residentFrames;
    private final int swappedPages;
    private final long metadataBytes;
    private final long pageTableBytes;
    private final Map<String, Long> policyCounters = new LinkedHashMap<>();
    private final Map<String, Long> reclaimerCounters = new LinkedHashMap<>();

    PoolStatistics(Engine engine) {
        AccessParts pool = engine.parts();
        pool.spaces().requireOpen();
        counters = pool.workers().totals();
        shootdowns = pool.spaces().shootdowns().counts();
        takenAt = engine.view().nanoTime();
        freeFrames = pool.frames().banks().stream()
                .mapToInt(pool.workers()::freeFrames)
                .sum();
        residentFrames = Math.max(0, pool.frames().managed() - freeFrames);
        swappedPages = pool.swap().used();
        metadataBytes = engine.metadataBytes();
        pageTableBytes = pool.spaces().tables().bytesInUse();
        regionsKilled = pool.oomKiller().kills();
        engine.policies().report(policyCounters::put);
        pool.rules().report(reclaimerCounters::put);
        pool.swap().report(reclaimerCounters::put);
    }

    /** Hits and faults. An operation counts once for each page that it touches. */
    public long accesses() {
        return counters.accesses();
    }

    /** Accesses to a page that was not resident, first touches included. */
    public long faults() {
        return counters.get(Counter.FAULTS);
    }

    /** Faults on a page that had been evicted. */
    public long refaults() {
        return counters.get(Counter.REFAULTS);
    }

    /** Pages that lost their frame to reclaim. */
    public long evictions() {
        return counters.get(Counter.EVICTIONS);
    }

    /** Pages written to a store, by eviction, by a flush, or early by the policy. */
    public long writeBacks() {
        return counters.get(Counter.WRITE_BACKS);
    }

    /** Writes that a store refused. The background reclaimer has no caller to throw to, so its failures show only here. */
    public long failedWrites() {
        return counters.get(Counter.FAILED_WRITES);
    }

    /** Faults that found no free frame, and had to reclaim for themselves or wait for the reclaimer. */
    public long directReclaims() {
        return counters.get(Counter.DIRECT_RECLAIMS);
    }

    /** Time that {@link #directReclaims those faults} spent getting a frame, summed over threads. */
    public Duration stallTime() {
        return Duration.ofNanos(counters.get(Counter.STALL_NANOS));
    }

    /** Pages loaded before anybody asked for them. They are not {@link #faults}. */
    public long readAheads() {
        return counters.get(Counter.READ_AHEADS);
    }

    /** Shared pages that were copied, for a write or because of a pin. */
    public long copiesOnWrite() {
        return counters.get(Counter.COPIES_ON_WRITE);
    }

    /** Hits on pages below the top tier. */
    public long lowerTierHits() {
        return counters.get(Counter.LOWER_TIER_HITS);
    }

    /** Pages moved down a tier. They stay resident, so these are not {@link #evictions}. */
    public long demotions() {
        return counters.get(Counter.DEMOTIONS);
    }

    /** Pages moved up a tier. */
    public long promotions() {
        return counters.get(Counter.PROMOTIONS);
    }

    /** Pages moved to other frames, to clear the ones that they were in. They stay resident. */
    public long migrations() {
        return counters.get(Counter.MIGRATIONS);
    }

    /** Folios for which no run of frames was free, so that one was cleared of other pages. */
    public long compactions() {
        return counters.get(Counter.COMPACTIONS);
    }

    /** The {@link #evictions} by which a space kept to its {@link AddressSpace#setQuota quota}. */
    public long quotaEvictions() {
        return counters.get(Counter.QUOTA_EVICTIONS);
    }

    /** Regions that the {@link PoolBuilder#onOutOfMemory handler} has closed. */
    public long regionsKilled() {
        return regionsKilled;
    }

    /** Between an earlier snapshot of the same pool and this one. One refault in 16 is timed, and stands for the rest. */
    public Thrashing thrashingSince(PoolStatistics earlier) {
        double evicted = (double) (evictions() - earlier.evictions());
        double elapsed = (double) (takenAt - earlier.takenAt);
        return new Thrashing(
                evicted > 0 ? (refaults() - earlier.refaults()) / evicted : 0,
                elapsed > 0 ? Math.min(1, (pagingNanos() - earlier.pagingNanos()) / elapsed) : 0);
    }

    /** Times that the policy found no victim, or was held up by a stalled thread, so that the pool searched without it. */
    public long fallbackSweeps() {
        return counters.get(Counter.SWEEPS);
    }

    /** The {@link #evictions} whose victim such a sweep chose. */
    public long fallbackEvictions() {
        return counters.get(Counter.SWEPT_PAGES);
    }

    /** Accesses that had to walk the page table. */
    public long tlbMisses() {
        return counters.get(Counter.TLB_MISSES);
    }

    /** Frames on the free list or in a handle's batch. */
    public int freeFrames() {
        return freeFrames;
    }

    /** All frames that are not {@link #freeFrames free}. */
    public int residentFrames() {
        return residentFrames;
    }

    /** Pages with a copy in swap, whether or not they are also resident. */
    public int swappedPages() {
        return swappedPages;
    }

    /** Off-heap bytes that describe frames and swap slots, the policy's included. */
    public long metadataBytes() {
        return metadataBytes;
    }

    /** Off-heap bytes in the page tables that are in use. Those reserved but unused count nowhere. */
    public long pageTableBytes() {
        return pageTableBytes;
    }

    /** Whatever the policy counts, by name. */
    public Map<String, Long> policyCounters() {
        return Collections.unmodifiableMap(policyCounters);
    }

    /** Whatever the reclaimer, its compressor, the zones and a remote store count, by name. */
    public Map<String, Long> reclaimerCounters() {
        return Collections.unmodifiableMap(reclaimerCounters);
    }

    /** What TLBs, shootdowns, batches of free frames and long scans count, by name. The names may change with those mechanisms. */
    public Map<String, Long> mechanismCounters() {
        Map<String, Long> byName = new LinkedHashMap<>();
        byName.put("tlbFlushes", counters.get(Counter.TLB_FLUSHES));
        byName.put("tlbPageInvalidations", counters.get(Counter.TLB_PAGES_INVALIDATED));
        byName.put("shootdowns", shootdowns.shootdowns());
        byName.put("shootdownWaits", shootdowns.waits());
        byName.put("shootdownSkips", shootdowns.skips());
        byName.put("shootdownTimeouts", shootdowns.timeouts());
        byName.put("shootdownNanos", shootdowns.waitedNanos());
        byName.put("batchRefills", counters.get(Counter.BATCH_REFILLS));
        byName.put("droppedBehind", counters.get(Counter.DROPPED_BEHIND));
        return Collections.unmodifiableMap(byName);
    }

    private long pagingNanos() {
        return counters.get(Counter.STALL_NANOS) + counters.get(Counter.REFAULT_NANOS);
    }

    /** The main figures, for people to read. The form may change. */
    @Override
    public String toString() {
        return "PoolStatistics[accesses=" + accesses() + ", faults=" + faults() + ", refaults=" + refaults()
                + ", evictions=" + evictions() + ", writeBacks=" + writeBacks() + ", failedWrites=" + failedWrites()
                + ", directReclaims=" + directReclaims() + ", stallTime=" + stallTime() + ", freeFrames=" + freeFrames
                + ", residentFrames=" + residentFrames + ", swappedPages=" + swappedPages + "]";
    }
}
