package io.pagelab.hunt.torture;

import io.pagelab.Handle;
import io.pagelab.PinnedPage;
import io.pagelab.harness.Internals;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.List;

/** The ways to read a page, each judged by its oracle. For the thread that owns the handle. */
final class Reads {
    private final Judge judge;
    private final Handle handle;
    private final Dice dice;

    Reads(Judge judge, Handle handle, Dice dice) {
        this.judge = judge;
        this.handle = handle;
        this.dice = dice;
    }

    /** The hit path, on the cell or the counter. */
    void get(View view, int index) {
        Page page = view.page(index);
        boolean ofCell = dice.oneIn(2);
        Versions part = ofCell ? page.cell() : page.counter();
        long floor = part.floor();
        judge.access(view, index, index, false, () -> {
            long word = handle.getLong(view.region(), view.offset(index) + (ofCell ? Page.CELL : Page.COUNTER));
            long version = page.check(part, word, floor, Invariant.WHOLE_READS);
            page.history().add(ofCell ? "got cell" : "got counter", version);
        });
    }

    /** The hit path, with any width and alignment. */
    void getSlice(View view, int index) {
        Page page = view.page(index);
        int width = dice.among(Byte.BYTES, Short.BYTES, Integer.BYTES, Long.BYTES, Long.BYTES);
        int from = dice.between(0, view.pageSize() - Page.BODY - width);
        long offset = view.offset(index) + Page.BODY + from;
        long floor = page.body().floor();
        judge.access(view, index, index, false, () -> {
            long value = switch (width) {
                case Byte.BYTES -> handle.getByte(view.region(), offset);
                case Short.BYTES -> handle.getShort(view.region(), offset);
                case Integer.BYTES -> handle.getInt(view.region(), offset);
                default -> handle.getLong(view.region(), offset);
            };
            page.checkSlice(from, width, value, floor);
        });
    }

    Result read(View view, int index) {
        return judge.access(view, index, index, false, () -> readUnjudged(view, index, Invariant.WHOLE_READS));
    }

    /** Checks the bytes, but lets the pool's exceptions through. */
    void readUnjudged(View view, int index, Invariant atStake) {
        Page page = view.page(index);
        Page.Floors before = page.floors();
        byte[] bytes = new byte[view.pageSize()];
        handle.read(view.region(), view.offset(index), bytes, 0, bytes.length);
        page.history().add("read body", page.check(MemorySegment.ofArray(bytes), before, atStake));
    }

    void readSpanning(View view, int index) {
        int last = view.hasNeighbour(index) ? index + 1 : index;
        List<Page> pages = view.pages().subList(index, last + 1);
        List<Page.Floors> before = pages.stream().map(Page::floors).toList();
        long size = view.pageSize();
        var bytes = MemorySegment.ofArray(new long[pages.size() * view.pageSize() / Long.BYTES]);
        judge.access(view, index, last, false, () -> {
            handle.read(view.region(), view.offset(index), bytes);
            for (int at = 0; at < pages.size(); at++) {
                Page page = pages.get(at);
                long version = page.check(bytes.asSlice(at * size, size), before.get(at), Invariant.WHOLE_READS);
                page.history().add("read body", version);
            }
        });
    }

    void touch(View view, int index) {
        int[] numbers = {(int) view.number(index)};
        judge.access(view, index, index, false, () -> Internals.touch(handle, view.region(), numbers, 0, 1, _ -> {}));
    }

    Result pin(View view, int index) {
        Page page = view.page(index);
        Page.Floors before = page.floors();
        return judge.access(view, index, index, false, () -> {
            try (PinnedPage pin = handle.pinForReading(view.region(), view.number(index))) {
                var first = MemorySegment.ofArray(pin.segment().toArray(ValueLayout.JAVA_BYTE));
                page.history().add("pinned for reading, with body", page.check(first, before, Invariant.WHOLE_READS));
                if (dice.oneIn(8)) {
                    Weather.linger();
                }
                requireUnchanged(page, pin, first);
            }
        });
    }

    static void requireUnchanged(Page page, PinnedPage pin, MemorySegment earlier) {
        long at = pin.segment().mismatch(earlier);
        if (at >= 0) {
            throw new Violation(Invariant.PINS, "byte " + at + " of " + page + " changed under a pin", page);
        }
    }
}
