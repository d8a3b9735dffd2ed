package io.pagelab.access;

import io.pagelab.error.PoolException;
import io.pagelab.evict.EvictionParts;
import io.pagelab.evict.Scan;
import io.pagelab.frame.FrameWords;
import io.pagelab.frame.Frames;
import io.pagelab.space.Mapping;
import io.pagelab.space.Rights;
import io.pagelab.spi.Policy;
import io.pagelab.spi.ReclaimPass;
import io.pagelab.store.Backing;
import io.pagelab.store.PageRun;
import io.pagelab.store.Swap;
import io.pagelab.table.Entries;
import io.pagelab.table.Entry;
import io.pagelab.table.Tables;
import io.pagelab.worker.Counter;
import io.pagelab.worker.Worker;
import org.jspecify.annotations.Nullable;

/**
 * Loads the absent pages behind one that faulted, with one call for each stretch that lies together in the store. It
 * passes over a page that anybody else has, and gives up quietly for lack of frames or on a failing store: nobody has asked
 * for these pages, and whoever does will meet the failure. Only one handle's thread may call it.
 *
 * <p>It keeps the protocol of {@link Faults}: each entry goes in transit by CAS, and only then is the region's state read.
 * It stays in the leaf of the page that faulted, whose locked frame keeps that leaf in the tree.
 */
final class AheadLoader {
    private static final int INDEX_BITS = Integer.numberOfTrailingZeros(PageRun.MOST_PAGES);

    private final ReadAhead.Parts parts;
    private final EvictionParts pool;
    private final Entries entries;
    private final FrameWords words;
    private final Scan scan;
    private final Worker worker;
    private final boolean mayReclaim;
    private final PageRun run = new PageRun();
    private final DropBehind behind;

    // For each page in hand: its number, its entry as it was, and its frame.
    private final long[] pages = new long[PageRun.MOST_PAGES];
    private final long[] absent = new long[PageRun.MOST_PAGES];
    private final int[] frames = new int[PageRun.MOST_PAGES];

    /** Places in the store, each over its index in the arrays above. */
    private final long[] places = new long[PageRun.MOST_PAGES];

    /** A page's entry is this plus its number. */
    private long entryBase;

    AheadLoader(ReadAhead.Parts parts, Scan scan, boolean mayReclaim) {
        this.parts = parts;
        this.pool = parts.eviction();
        this.entries = pool.spaces().entries();
        this.words = pool.frames().words();
        this.scan = scan;
        this.worker = scan.worker();
        this.mayReclaim = mayReclaim;
        this.behind = new DropBehind(pool, parts.rules(), scan);
    }

    /** Returns the page at which the sequence, which has {@code length} pages so far, will fault next. */
    long load(Mapping mapping, long faulted, int lockedFrame, int window, long length) {
        entryBase = pool.frames().owners().entryId(lockedFrame) - faulted;
        behind.beginWindow(mapping, faulted, entryBase + faulted, mayReclaim ? length : 0, window);
        long next = loadWindow(mapping, faulted, window);
        behind.endWindow(next);
        return next;
    }

    private long loadWindow(Mapping mapping, long faulted, int window) {
        long leafEnd = Math.min(mapping.pages(), faulted - Tables.indexOf(faulted) + Tables.ENTRIES);
        long end = Math.min(leafEnd, faulted + 1 + window);
        long next = faulted + 1;
        while (next < end) {
            int count = 0;
            for (int most = PageRun.capacity(mapping.pageSize()); next < end && count < most; next++) {
                absent[count] = entries.get(entryBase + next);
                if (isWorthLoading(mapping, absent[count])) {
                    pages[count++] = next;
                }
            }
            int served = count == 0 ? 0 : loadAll(mapping, count);
            if (served < count) {
                return pages[served];
            }
        }
        while (next < leafEnd && Entry.isResident(entries.get(entryBase + next))) {
            next++;
        }
        return next;
    }

    /** Not a page of zeros, nor one whose slot a read would spend, nor a further mapping's view of its file. */
    private boolean isWorthLoading(Mapping mapping, long entry) {
        if (mapping.backing() != null) {
            return entry == Entry.EMPTY || Entry.isEvicted(entry);
        }
        return Entry.isEvicted(entry) && !Entry.isBlank(entry) && pool.swap().isPlain();
    }

    /** Returns for how many of the pages there were frames. */
    private int loadAll(Mapping mapping, int wanted) {
        int framed = 0;
        int claimed = 0;
        int published = 0;
        try {
            // Frames first, so that nobody waits for one of these pages while another is written back.
            while (framed < wanted && (frames[framed] = takeFrame(mapping, wanted - framed)) != Frames.NONE) {
                framed++;
            }
            for (int index = 0; index < framed; index++) {
                if (entries.compareAndSet(entryBase + pages[index], absent[index], Entry.IN_TRANSIT)) {
                    pages[claimed] = pages[index];
                    absent[claimed] = absent[index];
                    words.claim(frames[claimed++]);
                }
            }
            if (claimed > 0 && tryRead(mapping, claimed)) {
                for (; published < claimed; published++) {
                    publish(mapping, published);
                }
            }
            return framed;
        } finally {
            for (int index = published; index < claimed; index++) {
                words.free(frames[index], words.get(frames[index]));
                entries.setRelease(entryBase + pages[index], absent[index]);
            }
            for (int index = published; index < framed; index++) {
                parts.allocator().giveBack(frames[index], worker);
            }
            worker.counters().add(Counter.READ_AHEADS, (long) published * mapping.framesPerPage());
        }
    }

    /**
     * A search examines a quarter of the pool at most, and the first that frees nothing ends the window: a hand that went on
     * would come to the hot pages whose bits it had just cleared. Where a victim might not make the room that is
     * lacking, reclaim is left to faults.
     */
    private int takeFrame(Mapping mapping, int wanted) {
        int frame = parts.allocator().allocateIfFree(mapping, scan);
        boolean reclaims = frame == Frames.NONE
                && mayReclaim
                && mapping.framesPerPage() == 1
                && pool.frames().bankCount() == 1
                && scan.accountFor(mapping) == null
                && scan.reclaimAmong(pool.frames().managed() / 4, wanted, ReclaimPass.FIRST_PRIORITY) > 0;
        return reclaims ? parts.allocator().allocateIfFree(mapping, scan) : frame;
    }

    private boolean tryRead(Mapping mapping, int count) {
        Backing backing = mapping.backing();
        for (int index = 0; index < count; index++) {
            places[index] = (backing != null ? pages[index] : Entry.slot(absent[index])) << INDEX_BITS | index;
        }
        sortPlaces(count);
        run.clear();
        for (int index = 0; index < count; index++) {
            run.add(worker.buffers().of(frames[(int) places[index] & (PageRun.MOST_PAGES - 1)]));
        }
        try {
            mapping.requireAccessible();
            for (int index = 0; backing == null && index < count; index++) {
                mapping.require(Rights.READ, pages[index], pages[index] + 1); // Or it could arrive in a new hole.
            }
            readStretches(backing, count);
            return true;
        } catch (PoolException | IllegalStateException unreadableOrClosed) {
            return false;
        }
    }

    /** By insertion: they are few, mostly in order already, and the JDK's sort may allocate. */
    private void sortPlaces(int count) {
        for (int sorted = 1; sorted < count; sorted++) {
            long place = places[sorted];
            int at = sorted;
            for (; at > 0 && places[at - 1] > place; at--) {
                places[at] = places[at - 1];
            }
            places[at] = place;
        }
    }

    private void readStretches(@Nullable Backing backing, int count) {
        int from = 0;
        for (int to = 1; to <= count; to++) {
            long first = places[from] >>> INDEX_BITS;
            if (to == count || places[to] >>> INDEX_BITS != first + to - from) {
                if (backing != null) {
                    backing.readAll(first, run, from, to);
                } else {
                    pool.swap().readAll((int) first, run, from, to);
                }
                from = to;
            }
        }
    }

    /** The page arrives as never used, and without its shadow, which would pass the guess off as a refault. */
    private void publish(Mapping mapping, int index) {
        int frame = frames[index];
        long entryId = entryBase + pages[index];
        int slot = Entry.isEvicted(absent[index]) ? Entry.slot(absent[index]) : Swap.NO_SLOT;
        pool.frames().owners().bind(frame, mapping.id(), pages[index], entryId, slot);
        pool.minTtl().loaded(frame);
        parts.rules().loaded(frame, worker, true);
        pool.policies().admit(frame, Policy.NO_SHADOW);
        if (absent[index] == Entry.EMPTY) {
            mapping.space().pageTable().holdForEntries(Tables.tableOf(entryId), 1);
        }
        long held = words.get(frame);
        entries.setRelease(
                entryId,
                Entry.resident(
                        frame, FrameWords.version(held), false, pool.frames().isFar(frame)));
        words.unlock(frame, held);
        behind.loaded(entryId);
    }
}
