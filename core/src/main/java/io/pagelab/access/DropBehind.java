package io.pagelab.access;

import io.pagelab.evict.EvictionParts;
import io.pagelab.evict.FaultRules;
import io.pagelab.evict.Scan;
import io.pagelab.frame.FrameWords;
import io.pagelab.frame.Frames;
import io.pagelab.space.Mapping;
import io.pagelab.table.Entries;
import io.pagelab.table.Entry;
import io.pagelab.table.Tables;
import io.pagelab.worker.Counter;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Has a long scan of a full pool give up each window for the next. Otherwise it would push out every other page, and then
 * its own before it came back to them. Its few frames also stay in the processor's cache. Only one handle's thread may call it.
 *
 * <p>What it remembers is a hint. An eviction is safe for any page, so a leaf that changes hands meanwhile costs a few faults.
 */
final class DropBehind {
    /** A scan may take this share of the pool. So one that fits, and is repeated, is all resident after as many rounds. */
    private static final int SHARE_TO_KEEP = 4;

    /** A pool counts as full so many windows before reclaim would start. */
    private static final int WINDOWS_TO_SPARE = 2;

    private static final int SEQUENCES = 4;

    /** What one sequence loaded last, and where it will fault next. */
    private static final class Window {
        long region = -1;
        long nextPage;
        long faultedEntryId;

        /** It stays set, or the scan would take whatever the reclaimer frees for others. */
        boolean dropping;

        /** By distance from the page that faulted. Pages that were resident already are somebody else's. */
        final BitSet loaded = new BitSet(Tables.ENTRIES);
    }

    private final Frames frames;
    private final Entries entries;
    private final FaultRules rules;
    private final Scan scan;
    private final int[] victims = new int[Tables.ENTRIES];

    /** The latest first. */
    private final Window[] windows = new Window[SEQUENCES];

    DropBehind(EvictionParts parts, FaultRules rules, Scan scan) {
        this.rules = rules;
        this.frames = parts.frames();
        this.entries = parts.spaces().entries();
        this.scan = scan;
        Arrays.setAll(windows, _ -> new Window());
    }

    /** For a fault of a sequence that has {@code length} pages so far, and will load {@code ahead} more. */
    void beginWindow(Mapping mapping, long page, long entryId, long length, int ahead) {
        int index = 0;
        while (index < SEQUENCES - 1 && !leadsTo(windows[index], mapping, page)) {
            index++;
        }
        Window window = windows[index];
        System.arraycopy(windows, 0, windows, 1, index);
        windows[0] = window;
        window.dropping = leadsTo(window, mapping, page) && (window.dropping || isCrowding(mapping, length, ahead));
        if (window.dropping) {
            drop(window);
        }
        window.region = mapping.serial();
        window.faultedEntryId = entryId;
        window.loaded.clear();
        window.loaded.set(0);
    }

    void loaded(long entryId) {
        windows[0].loaded.set((int) (entryId - windows[0].faultedEntryId));
    }

    void endWindow(long nextPage) {
        windows[0].nextPage = nextPage;
    }

    private static boolean leadsTo(Window window, Mapping mapping, long page) {
        return window.region == mapping.serial() && window.nextPage == page;
    }

    /** With tiers or zones, the designs decide where a page goes. */
    private boolean isCrowding(Mapping mapping, long length, int ahead) {
        if (frames.bankCount() > 1 || length * mapping.framesPerPage() <= frames.managed() / SHARE_TO_KEEP) {
            return false;
        }
        int left = frames.home().freeList().size() - WINDOWS_TO_SPARE * (ahead + 1) * mapping.framesPerPage();
        return left <= rules.reserve(frames.home(), scan.worker()) || rules.shouldWake(frames.home(), left);
    }

    /** Dirty pages are left to reclaim, which writes them together. */
    private void drop(Window window) {
        int count = 0;
        for (int distance = 0; distance >= 0; distance = window.loaded.nextSetBit(distance + 1)) {
            long entry = entries.get(window.faultedEntryId + distance);
            if (Entry.isResident(entry) && !FrameWords.isDirty(frames.words().peek(Entry.frame(entry)))) {
                victims[count++] = Entry.frame(entry);
            }
        }
        scan.worker().counters().add(Counter.DROPPED_BEHIND, scan.evictChosen(victims, count));
    }
}
