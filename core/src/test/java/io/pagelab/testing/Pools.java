package io.pagelab.testing;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.Region;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Logger;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Opens pools for a test. Afterwards it checks the invariants of those still open, and closes them. */
public final class Pools implements AfterEachCallback {
    public static final int PAGE = 256;

    /** Tests break stores and run out of memory on purpose. Kept here, since the JDK forgets a logger that nobody holds. */
    private static final List<Logger> QUIET =
            List.of(Logger.getLogger("io.pagelab.store"), Logger.getLogger("io.pagelab.memory"));

    static {
        QUIET.forEach(logger -> logger.setUseParentHandlers(false));
    }

    private final List<PagePool> opened = new ArrayList<>();

    /** A pool that uses every frame and evicts only when it must. */
    public static PoolBuilder exact(int frames) {
        return PagePool.builder()
                .frames(frames)
                .pageSize(PAGE)
                .reclaimer("demand")
                .store("memory")
                .stallLimit(Duration.ofSeconds(20));
    }

    public static boolean goTogether(String policy, String reclaimer) {
        return policy.equals("xnu") || !reclaimer.equals("xnu");
    }

    /** Writes to each page a value that tells which it is. */
    public static void stamp(Handle handle, Region region, long from, long to) {
        for (long page = from; page < to; page++) {
            handle.putLong(region, page * PAGE, stampOf(page));
        }
    }

    public static long stampOf(long page) {
        return page * 0x9E3779B97F4A7C15L + 1;
    }

    /** The pages that do not hold their stamp. */
    public static List<Long> wrongPages(Handle handle, Region region, long from, long to) {
        List<Long> wrong = new ArrayList<>();
        for (long page = from; page < to; page++) {
            if (handle.getLong(region, page * PAGE) != stampOf(page)) {
                wrong.add(page);
            }
        }
        return wrong;
    }

    /** Reads each page once, and returns how many of the reads faulted. */
    public static long faultsReading(PagePool pool, Handle handle, Region region, long from, long to) {
        long before = pool.statistics().faults();
        for (long page = from; page < to; page++) {
            handle.getLong(region, page * PAGE);
        }
        return pool.statistics().faults() - before;
    }

    public PagePool open(PoolBuilder builder) {
        PagePool pool = builder.open();
        opened.add(pool);
        return pool;
    }

    @Override
    public void afterEach(ExtensionContext context) {
        for (PagePool pool : opened) {
            try (pool) {
                if (isOpen(pool)) {
                    pool.checkInvariants();
                }
            }
        }
    }

    private static boolean isOpen(PagePool pool) {
        try {
            pool.statistics();
            return true;
        } catch (IllegalStateException closed) {
            return false;
        }
    }
}
