package io.pagelab.replay.load;

import io.pagelab.PagePool;
import io.pagelab.Region;
import io.pagelab.spi.Store;
import java.util.function.Supplier;

/** Where a scenario's pages lie in one pool. Any thread may call any method. */
public final class Layout {
    private final int filePages;
    private final long pageSize;
    private final Region anonymous;
    private final Region file;

    /** Maps the regions. {@code fileStore} is asked only if there are file pages. */
    public Layout(PagePool pool, Scenario scenario, Supplier<Store> fileStore) {
        filePages = scenario.filePages();
        pageSize = pool.pageSize();
        anonymous = pool.mapAnonymous(Math.max(1, scenario.pages() - filePages) * pageSize);
        file = filePages == 0 ? anonymous : pool.map(fileStore.get(), filePages * pageSize);
    }

    public Region region(int page) {
        return page < filePages ? file : anonymous;
    }

    /** Within its region. */
    public long offset(int page) {
        return (page < filePages ? page : page - filePages) * pageSize;
    }
}
