package io.pagelab.latency;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.Region;
import io.pagelab.replay.load.Pacer;
import io.pagelab.replay.load.PageContents;
import io.pagelab.replay.load.RunFailedException;
import io.pagelab.replay.load.Scenario;
import io.pagelab.replay.workload.PageSequence;

/** The region of a run. Each page in use starts with its own number, which every read checks. For any thread. */
final class Pages {
    private static final long SEED = 1;

    private final Region region;
    private final long pageSize;

    /** Maps the region and plays the scenario's prelude. */
    Pages(PagePool pool, Scenario scenario) {
        pageSize = scenario.pageSize();
        region = pool.mapAnonymous(scenario.pages() * pageSize);
        PageContents contents = new PageContents(scenario.pageSize(), SEED);
        byte[] bytes = new byte[scenario.pageSize()];
        int[] prelude = scenario.prelude();
        try (Handle handle = pool.newHandle()) {
            for (int index = 0; index < prelude.length; index++) {
                Pacer.stopIfInterrupted();
                int page = PageSequence.page(prelude[index]);
                boolean write = PageSequence.isWrite(prelude[index]);
                if (index >= scenario.pages()) {
                    access(handle, page, write, index);
                } else if (write) {
                    contents.fill(bytes, page, 0);
                    handle.write(region, page * pageSize, bytes, 0, bytes.length);
                } else {
                    long _ = handle.getLong(region, page * pageSize);
                }
            }
        }
    }

    /** One operation. It moves eight bytes, so that its time is the pool's and not that of a copy. */
    void access(Handle handle, int page, boolean write, int version) {
        if (write) {
            handle.putLong(region, page * pageSize, PageContents.stamp(page, version));
        } else if ((int) handle.getLong(region, page * pageSize) != page) {
            throw new RunFailedException("page " + page + " holds bytes that were never written to it");
        }
    }
}
