package io.pagelab.hunt.torture;

import io.pagelab.Handle;
import io.pagelab.PinnedPage;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/** The ways to write a page, each entered in its oracle. For the thread that owns the handle. */
final class Writes {
    private final Judge judge;
    private final Handle handle;
    private final Dice dice;

    Writes(Judge judge, Handle handle, Dice dice) {
        this.judge = judge;
        this.handle = handle;
        this.dice = dice;
    }

    Result put(View view, int index) {
        Page page = view.page(index);
        if (!page.cell().tryClaim()) {
            return add(view, index);
        }
        long version = page.cell().begin();
        long word = page.ink().encode(version);
        Result result = judge.access(view, index, index, true, () -> {
            handle.putLong(view.region(), view.offset(index) + Page.CELL, word);
            page.history().add("put cell", version);
        });
        page.cell().endOverwrite(version, result);
        return result;
    }

    Result write(View view, int index) {
        Page page = view.page(index);
        if (!page.body().tryClaim()) {
            return add(view, index);
        }
        long version = page.body().begin();
        byte[] bytes = new byte[view.pageSize() - Page.BODY];
        page.fillBody(MemorySegment.ofArray(bytes), version);
        Result result = judge.access(view, index, index, true, () -> {
            handle.write(view.region(), view.offset(index) + Page.BODY, bytes, 0, bytes.length);
            page.history().add("wrote body", version);
        });
        page.body().endOverwrite(version, result);
        return result;
    }

    /** One page's body and the next one's cell. A failure may leave the first done. */
    void writeSpanning(View view, int index) {
        Page page = view.page(index);
        if (!view.hasNeighbour(index) || !page.body().tryClaim()) {
            add(view, index);
            return;
        }
        long version = page.body().begin();
        Page next = view.page(index + 1);
        if (!next.cell().tryClaim()) {
            page.body().endOverwrite(version, Result.REFUSED);
            return;
        }
        long nextVersion = next.cell().begin();
        int bodySize = view.pageSize() - Page.BODY;
        var bytes = MemorySegment.ofArray(new long[bodySize / Long.BYTES + 1]);
        page.fillBody(bytes.asSlice(0, bodySize), version);
        bytes.set(Page.WORD, bodySize, next.ink().encode(nextVersion));
        Result result = judge.access(view, index, index + 1, true, () -> {
            handle.write(view.region(), view.offset(index) + Page.BODY, bytes);
            page.history().add("wrote body", version);
            next.history().add("wrote cell", nextVersion);
        });
        page.body().endOverwrite(version, result == Result.DONE ? result : Result.UNSURE);
        next.cell().endOverwrite(nextVersion, result);
    }

    Result add(View view, int index) {
        Page page = view.page(index);
        long floor = page.counter().floor();
        page.counter().begin();
        Result result = judge.access(view, index, index, true, () -> {
            long word = handle.getAndAddLong(
                    view.region(), view.offset(index) + Page.COUNTER, page.ink().encode(1));
            page.history().add("added, making counter", countedFrom(page, word, floor));
        });
        page.counter().endIncrement(result);
        return result;
    }

    /** It expects the floor, and so mostly succeeds. It must, if nobody else has begun to count since. */
    void compareAndSet(View view, int index) {
        Page page = view.page(index);
        Versions counter = page.counter();
        long expected = counter.floor();
        counter.begin();
        boolean[] swapped = {false};
        Result result = judge.access(view, index, index, true, () -> {
            long offset = view.offset(index) + Page.COUNTER;
            Ink ink = page.ink();
            swapped[0] =
                    handle.compareAndSetLong(view.region(), offset, ink.encode(expected), ink.encode(expected + 1));
            if (swapped[0]) {
                page.history().add("swapped, making counter", countedFrom(page, ink.encode(expected), expected));
            } else if (counter.ceiling() == expected + 1) {
                throw new Violation(
                        Invariant.WHOLE_READS,
                        "a compare-and-set did not find the counter of " + page + " at " + expected,
                        page);
            }
        });
        counter.endIncrement(result == Result.DONE && !swapped[0] ? Result.REFUSED : result);
    }

    /** Counts without an atomic, so that a second holder loses a count; and leaves the body torn for a while. */
    void pin(View view, int index) {
        Page page = view.page(index);
        Page.Floors before = page.floors();
        boolean rewrites = page.body().tryClaim();
        long version = rewrites ? page.body().begin() : History.NO_VERSION;
        page.counter().begin();
        Result result = judge.access(view, index, index, true, () -> {
            try (PinnedPage pin = handle.pinForWriting(view.region(), view.number(index))) {
                MemorySegment bytes = pin.segment();
                page.history().add("pinned for writing, with body", page.check(bytes, before, Invariant.WHOLE_READS));
                long count = bytes.get(Page.WORD, Page.COUNTER);
                if (rewrites) {
                    page.fillBody(bytes.asSlice(Page.BODY, bytes.byteSize() / 2), version);
                }
                if (dice.oneIn(8)) {
                    var earlier = MemorySegment.ofArray(bytes.toArray(ValueLayout.JAVA_BYTE));
                    Weather.linger();
                    Reads.requireUnchanged(page, pin, earlier);
                }
                if (rewrites) {
                    page.fillBody(bytes.asSlice(Page.BODY), version);
                    page.history().add("wrote, under the pin, body", version);
                }
                bytes.set(Page.WORD, Page.COUNTER, count + page.ink().encode(1));
                page.history().add("made, under the pin, counter", page.ink().decode(count) + 1);
            }
        });
        page.counter().endIncrement(result);
        if (rewrites) {
            page.body().endOverwrite(version, result);
        }
    }

    private static long countedFrom(Page page, long word, long floor) {
        long count = page.check(page.counter(), word, floor, Invariant.WHOLE_READS) + 1;
        page.counter().saw(count);
        return count;
    }
}
