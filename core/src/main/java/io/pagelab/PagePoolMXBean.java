package io.pagelab;

import java.util.Map;

/**
 * A pool as JMX shows it, under {@code io.pagelab:type=PagePool,name=}<i>{@link PoolBuilder#name name}</i>. Counts run
 * from the pool's opening, as {@link PoolStatistics} defines them. Any thread may call any method; once the pool is
 * closing, each throws {@link IllegalStateException}. Only the pool implements this interface, and it may gain methods.
 */
public interface PagePoolMXBean {
    /** {@return the bytes in a frame} */
    int getPageSize();

    /** {@return the size of the pool} */
    int getFrames();

    /** {@return the frames on the free list or in a handle's batch} */
    int getFreeFrames();

    /** {@return all other frames} */
    int getResidentFrames();

    /** {@return the level that the reclaimer compares with its watermarks} */
    int getFreeListSize();

    /** {@return the levels at which a built-in reclaimer acts, by the key that sets each} */
    Map<String, Integer> getWatermarks();

    /** {@return the pages with a copy in swap} */
    int getSwappedPages();

    /** {@return the off-heap bytes that describe frames and swap slots} */
    long getMetadataBytes();

    /** {@return the off-heap bytes in the page tables that are in use} */
    long getPageTableBytes();

    /** {@return hits and faults} */
    long getAccesses();

    /** {@return accesses to a page that was not resident} */
    long getFaults();

    /** {@return faults on a page that had been evicted} */
    long getRefaults();

    /** {@return the pages evicted} */
    long getEvictions();

    /** {@return the pages written to a store} */
    long getWriteBacks();

    /** {@return the writes that a store refused} */
    long getFailedWrites();

    /** {@return the faults that found no free frame} */
    long getDirectReclaims();

    /** {@return the time that those faults spent getting one, summed over threads} */
    long getStallNanos();

    /** {@return the regions that the out-of-memory handler has closed} */
    long getRegionsKilled();

    /** {@return whatever the policy counts, by name} */
    Map<String, Long> getPolicyCounters();

    /** {@return whatever the reclaimer, its compressor, the zones and a remote store count, by name} */
    Map<String, Long> getReclaimerCounters();
}
