package example.snapshot;

import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.pagelab.AddressSpace;
import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PinnedPage;
import io.pagelab.Region;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/**
 * Accounts between which money moves, so that their sum never changes. Any thread may call any method, with a handle of
 * its own.
 */
final class Bank implements AutoCloseable {
    /** In the byte order of a handle. */
    private static final ValueLayout.OfLong BALANCE = JAVA_LONG.withOrder(LITTLE_ENDIAN);

    private final AddressSpace space;
    private final Region balances;

    /** The memory is anonymous, because a fork would share a file's pages rather than copy them. */
    Bank(PagePool pool, int accounts, long openingBalance) {
        space = pool.newSpace();
        balances = space.mapAnonymous(offsetOf(accounts));
        try (Handle handle = pool.newHandle()) {
            for (int account = 0; account < accounts; account++) {
                handle.putLong(balances, offsetOf(account), openingBalance);
            }
        }
    }

    /**
     * A fork waits for write pins, so a snapshot has all that is written while one is held, or none of it. Pinning the
     * lower page first keeps two transfers from waiting for each other.
     */
    void transfer(Handle handle, int from, int to, long amount) {
        if (from > to) {
            transfer(handle, to, from, -amount);
            return;
        }
        try (PinnedPage lower = handle.pinForWriting(balances, pageOf(from))) {
            if (pageOf(to) == pageOf(from)) {
                add(lower.segment(), to, amount);
            } else {
                handle.getAndAddLong(balances, offsetOf(to), amount);
            }
            add(lower.segment(), from, -amount);
        }
    }

    /** Sums the accounts as they were at one moment. Transfers wait only for the fork, which copies no page. */
    long audit(Handle handle) {
        try (AddressSpace snapshot = space.fork()) {
            return sum(handle, snapshot.copyOf(balances));
        }
    }

    /** For contrast: money that moves meanwhile is missed, or counted twice. */
    long sumWithoutSnapshot(Handle handle) {
        return sum(handle, balances);
    }

    @Override
    public void close() {
        space.close();
    }

    private static long sum(Handle handle, Region region) {
        long sum = 0;
        for (long offset = 0; offset < region.size(); offset += Long.BYTES) {
            sum += handle.getLong(region, offset);
        }
        return sum;
    }

    private void add(MemorySegment page, int account, long amount) {
        long within = offsetOf(account) % balances.pageSize();
        page.set(BALANCE, within, page.get(BALANCE, within) + amount);
    }

    private long pageOf(int account) {
        return offsetOf(account) / balances.pageSize();
    }

    private static long offsetOf(int account) {
        return (long) account * Long.BYTES;
    }
}
