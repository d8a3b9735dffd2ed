package io.pagelab;

import io.pagelab.config.Config;
import io.pagelab.config.PoolKeys;
import io.pagelab.memory.Libc;
import io.pagelab.monitor.Monitor;
import io.pagelab.monitor.Sample;
import java.lang.System.Logger.Level;
import java.util.Map;

/** A live pool's figures, for JMX and Flight Recorder. */
final class PoolBean implements PagePoolMXBean {
    private final PagePool pool;

    private PoolBean(PagePool pool) {
        this.pool = pool;
    }

    /**
     * For the opening thread; closing the pool undoes it. A bean is not the default, because the JVM's first one starts the
     * MBean server, which loads hundreds of classes.
     */
    static void publish(PagePool pool, Config config) {
        Monitor monitor = pool.engine.parts().monitor();
        var bean = new PoolBean(pool);
        monitor.offerToRecordings(bean::sample);
        if (config.get(PoolKeys.JMX, config.find(PoolKeys.NAME) != null)) {
            monitor.registerBean(bean, PagePoolMXBean.class);
        }
        if (!Libc.isAvailable()) {
            monitor.log(
                    Level.DEBUG,
                    "files are reached through channels, and frames lack huge pages; the faster way needs 64-bit Linux"
                            + " and --enable-native-access",
                    null);
        }
    }

    @Override
    public int getPageSize() {
        return open().pageSize();
    }

    @Override
    public int getFrames() {
        return open().frames();
    }

    @Override
    public int getFreeFrames() {
        return pool.statistics().freeFrames();
    }

    @Override
    public int getResidentFrames() {
        return pool.statistics().residentFrames();
    }

    @Override
    public int getFreeListSize() {
        return open().freeListSize();
    }

    @Override
    public Map<String, Integer> getWatermarks() {
        return open().watermarks();
    }

    @Override
    public int getSwappedPages() {
        return pool.statistics().swappedPages();
    }

    @Override
    public long getMetadataBytes() {
        return pool.statistics().metadataBytes();
    }

    @Override
    public long getPageTableBytes() {
        return pool.statistics().pageTableBytes();
    }

    @Override
    public long getAccesses() {
        return pool.statistics().accesses();
    }

    @Override
    public long getFaults() {
        return pool.statistics().faults();
    }

    @Override
    public long getRefaults() {
        return pool.statistics().refaults();
    }

    @Override
    public long getEvictions() {
        return pool.statistics().evictions();
    }

    @Override
    public long getWriteBacks() {
        return pool.statistics().writeBacks();
    }

    @Override
    public long getFailedWrites() {
        return pool.statistics().failedWrites();
    }

    @Override
    public long getDirectReclaims() {
        return pool.statistics().directReclaims();
    }

    @Override
    public long getStallNanos() {
        return pool.statistics().stallTime().toNanos();
    }

    @Override
    public long getRegionsKilled() {
        return pool.statistics().regionsKilled();
    }

    @Override
    public Map<String, Long> getPolicyCounters() {
        return pool.statistics().policyCounters();
    }

    @Override
    public Map<String, Long> getReclaimerCounters() {
        return pool.statistics().reclaimerCounters();
    }

    private PagePool open() {
        pool.engine.parts().spaces().requireOpen();
        return pool;
    }

    private Sample sample() {
        PoolStatistics now = pool.statistics();
        long pageSize = pool.pageSize();
        return new Sample(
                now.accesses(),
                now.faults(),
                now.refaults(),
                now.evictions(),
                now.writeBacks(),
                now.failedWrites(),
                now.directReclaims(),
                now.stallTime().toNanos(),
                now.residentFrames() * pageSize,
                now.freeFrames() * pageSize,
                now.swappedPages() * pageSize);
    }
}
