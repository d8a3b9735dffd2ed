package io.pagelab.cachelib;

import io.pagelab.evict.Scan;
import io.pagelab.monitor.Monitor;
import io.pagelab.spi.Reclaimer;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ObjLongConsumer;

/** One evictor or promoter. A run moves one batch for each of its banks. Its daemon calls {@link #run}; any thread may report. */
final class BackgroundWorker {
    private final String name;
    private final Duty[] duties;
    private final BatchSizes sizes;
    private final Scan scan;
    private final Monitor monitor;
    private final int[] wants;

    private final AtomicLong runs = new AtomicLong();
    private final AtomicLong items = new AtomicLong();
    private final AtomicLong bytes = new AtomicLong();
    private final AtomicLong failures = new AtomicLong();

    BackgroundWorker(String name, List<Duty> duties, BatchSizes sizes, Scan scan, Monitor monitor) {
        this.name = name;
        this.duties = duties.toArray(Duty[]::new);
        this.sizes = sizes;
        this.scan = scan;
        this.monitor = monitor;
        this.wants = new int[duties.size()];
    }

    String name() {
        return name;
    }

    /** Answers as {@link Reclaimer#step} does. */
    long run(long now) {
        runs.incrementAndGet();
        int largest = 0;
        for (int i = 0; i < duties.length; i++) {
            wants[i] = duties[i].want(now);
            largest = Math.max(largest, wants[i]);
        }
        long delay = Reclaimer.UNTIL_WOKEN;
        for (int i = 0; i < duties.length; i++) {
            if (wants[i] > 0) {
                perform(duties[i], sizes.of(wants[i], largest), now);
                delay = Math.min(delay, duties[i].delay());
            }
        }
        return delay;
    }

    void report(ObjLongConsumer<String> counters) {
        counters.accept("runs", runs.get());
        counters.accept("items", items.get());
        counters.accept("bytes", bytes.get());
        counters.accept("failures", failures.get());
    }

    private void perform(Duty duty, int batch, long now) {
        try {
            long moved = duty.move(batch, scan.in(duty.bank()), now);
            items.addAndGet(moved);
            bytes.addAndGet(moved << duty.bank().pageShift());
        } catch (RuntimeException failure) {
            duty.failed(now);
            if (failures.getAndIncrement() == 0) {
                monitor.log(Level.WARNING, "a run of " + name + " failed; later failures are only counted", failure);
            }
        } finally {
            scan.worker().drainBatches();
        }
    }
}
