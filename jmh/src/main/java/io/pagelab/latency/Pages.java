package io.pagelab.latency;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.replay.load.Layout;
import io.pagelab.replay.load.Pacer;
import io.pagelab.replay.load.PageContents;
import io.pagelab.replay.load.RunFailedException;
import io.pagelab.replay.load.Scenario;
import io.pagelab.replay.workload.PageSequence;
import io.pagelab.spi.Store;
import java.util.function.Supplier;

/** The regions of a run. Each page in use starts with its own number, which every read checks. For any thread. */
final class Pages {
    private static final long SEED = 1;

    private final Layout layout;

    /** Maps the regions and plays the scenario's prelude. */
    Pages(PagePool pool, Scenario scenario, Supplier<Store> fileStore) {
        layout = new Layout(pool, scenario, fileStore);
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
                    handle.write(layout.region(page), layout.offset(page), bytes, 0, bytes.length);
                } else {
                    long _ = handle.getLong(layout.region(page), layout.offset(page));
                }
            }
        }
    }

    /** One operation. It moves eight bytes, so that its time is the pool's and not that of a copy. */
    void access(Handle handle, int page, boolean write, int version) {
        if (write) {
            handle.putLong(layout.region(page), layout.offset(page), PageContents.stamp(page, version));
        } else if ((int) handle.getLong(layout.region(page), layout.offset(page)) != page) {
            throw new RunFailedException("page " + page + " holds bytes that were never written to it");
        }
    }
}
