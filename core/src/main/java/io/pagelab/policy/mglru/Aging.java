package io.pagelab.policy.mglru;

import io.pagelab.evict.PolicyView;
import io.pagelab.frame.Frames;
import io.pagelab.monitor.Span;
import io.pagelab.policy.OwnedLists;
import io.pagelab.table.Entry;
import io.pagelab.table.Tables;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ObjLongConsumer;

/**
 * Finds accessed pages in the page tables and labels them youngest: by a walk before each new generation, and by
 * looking around a page that eviction found in use. Any thread may call any method; one walks at a time.
 */
final class Aging {
    private static final int LOOK_AROUND = 64;

    /** A table is worth another walk if it had a young entry for each cache line of entries. */
    private static final int ENTRIES_PER_LINE = 8;

    private final PolicyView view;
    private final Tables tables;
    private final Labels labels;
    private final Generations generations;
    private final MglruSettings settings;
    private final BloomFilters filters = new BloomFilters();
    private final AtomicBoolean walking = new AtomicBoolean();
    private final LongAdder tablesWalked = new LongAdder();
    private final LongAdder tablesSkipped = new LongAdder();

    Aging(PolicyView view, Labels labels, Generations generations, MglruSettings settings) {
        this.view = view;
        this.tables = view.tables();
        this.labels = labels;
        this.generations = generations;
        this.settings = settings;
    }

    /** The first of the up to 64 entries around {@code index} that lie within the leaf's first {@code entries}. */
    static int windowStart(int index, int entries) {
        return Math.clamp(index - LOOK_AROUND / 2, 0, Math.max(0, entries - LOOK_AROUND));
    }

    /** Ends generation {@code seq} as the youngest, unless another thread is doing so or has done. */
    void age(long seq, boolean canSwap) {
        if (!walking.compareAndSet(false, true)) {
            return;
        }
        try {
            if (seq == generations.maxSeq()) {
                walkAndStart(seq, canSwap);
            }
        } finally {
            walking.set(false);
        }
    }

    /** Eviction's last check on a victim. If it is in use, it and its young neighbours are promoted. */
    boolean rescueIfAccessed(int frame) {
        long entryId = view.entryId(frame);
        long entry = tables.entries().get(entryId);
        boolean accessed = view.frameOf(entry) == frame && (entry & Entry.ACCESSED) != 0;
        if (!accessed && view.isShared(frame) && view.takeUses(frame, Entry.ACCESSED) != 0) {
            promote(frame);
            return true;
        }
        if (accessed || settings.demoteNeighbours()) {
            int leaf = Tables.tableOf(entryId);
            int entries = view.leafEntriesInRegion(frame);
            int from = windowStart(Tables.indexOf(entryId), entries);
            int to = Math.min(from + LOOK_AROUND, entries);
            if (!accessed) {
                demoteOld(leaf, from, to, frame);
            } else if (promoteYoung(leaf, from, to)) {
                filters.add(generations.maxSeq(), leaf);
            }
        }
        return accessed;
    }

    void report(ObjLongConsumer<String> counters) {
        counters.accept("tablesWalked", tablesWalked.sum());
        counters.accept("tablesSkipped", tablesSkipped.sum());
    }

    private void walkAndStart(long seq, boolean canSwap) {
        Span.Aging span = view.monitor().beginAging();
        long walked = span == null ? 0 : tablesWalked.sum();
        long skipped = span == null ? 0 : tablesSkipped.sum();
        if (settings.walk()) {
            walk(seq);
        }
        startGeneration(canSwap);
        if (span != null) {
            span.finish(generations.maxSeq(), tablesWalked.sum() - walked, tablesSkipped.sum() - skipped);
        }
    }

    private void walk(long seq) {
        filters.clear(seq + 1);
        for (int table = 0, limit = tables.limit(); table < limit; table++) {
            if (!tables.isLiveLeaf(table)) {
                continue;
            }
            if (settings.filter() && !filters.mightContain(seq, table)) {
                tablesSkipped.increment();
                continue;
            }
            tablesWalked.increment();
            if (promoteYoung(table, 0, Tables.ENTRIES)) {
                filters.add(seq + 1, table);
            }
        }
    }

    /** If the owner of the lists has stalled, the walk still counts, and a later pass starts the generation. */
    private void startGeneration(boolean canSwap) {
        OwnedLists lists = generations.lists();
        boolean started = false;
        while (!started && lists.tryOwn()) {
            try {
                started = generations.tryStartGeneration(canSwap);
            } finally {
                lists.disown();
            }
        }
    }

    /** Returns whether the part of the stretch that is in a region was dense with young entries. */
    private boolean promoteYoung(int leaf, int from, int to) {
        int young = 0;
        int youngFrame = Frames.NONE;
        for (int index = from; index < to; index++) {
            long entryId = Tables.entryId(leaf, index);
            long entry = tables.entries().get(entryId);
            int frame = (entry & Entry.ACCESSED) == 0 ? Frames.NONE : view.frameOf(entry);
            if (frame != Frames.NONE && view.takeUses(entryId, frame, Entry.USES) != 0) {
                youngFrame = frame;
                promote(youngFrame);
                young++;
            }
        }
        return young > 0 && young * ENTRIES_PER_LINE >= Math.min(to, view.leafEntriesInRegion(youngFrame)) - from;
    }

    private void promote(int frame) {
        for (int label = labels.get(frame); label != Label.NONE; label = labels.get(frame)) {
            int refs = settings.countSoftFaults() ? Label.refs(label) + 1 : 0;
            int youngest = Label.of(generations.maxSeq(), Label.type(label), refs);
            if (labels.relabel(frame, label, youngest)) {
                // A page that was youngest already has lost its accessed bit and gained nothing. Left at the cold end
                // of its list, it would be the first to go when two agings come in a row.
                if (Label.list(label) == Label.list(youngest)) {
                    generations.lists().submit(frame);
                }
                return;
            }
        }
    }

    private void demoteOld(int leaf, int from, int to, int victim) {
        for (int index = from; index < to; index++) {
            long entry = tables.entries().get(Tables.entryId(leaf, index));
            int frame = view.frameOf(entry);
            if (frame != Frames.NONE && (entry & Entry.ACCESSED) == 0 && frame != victim) {
                int label = labels.get(frame);
                int oldest = Label.inGeneration(label, generations.minSeq(Label.type(label)));
                if (oldest != label && labels.relabel(frame, label, oldest)) {
                    generations.lists().submit(frame);
                }
            }
        }
    }
}
