package io.pagelab.hunt.torture;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;

/**
 * The oracle of one page. Any thread may call any method. Its three parts are written independently, so that writers meet
 * on the frame.
 *
 * <pre>
 * word 0   cell     by putLong, or as the end of a write that spans two pages
 * word 1   counter  by getAndAddLong, compareAndSetLong, or under a write pin
 * the rest body     always whole, by a bulk write or under a write pin
 * </pre>
 */
final class Page {
    static final int CELL = 0;
    static final int COUNTER = Long.BYTES;
    static final int BODY = 2 * Long.BYTES;
    static final ValueLayout.OfLong WORD = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

    /** Taken before a read, a flush or a copy. */
    record Floors(long cell, long counter, long body) {}

    private final String name;
    private final Ink ink;
    private final Versions cell;
    private final Versions counter;
    private final Versions body;
    private final History history = new History();

    Page(String name, Ink ink) {
        this(name, ink, new Versions("cell", 0, 0), new Versions("counter", 0, 0), new Versions("body", 0, 0));
    }

    private Page(String name, Ink ink, Versions cell, Versions counter, Versions body) {
        this.name = name;
        this.ink = ink;
        this.cell = cell;
        this.counter = counter;
        this.body = body;
    }

    Ink ink() {
        return ink;
    }

    Versions cell() {
        return cell;
    }

    Versions counter() {
        return counter;
    }

    Versions body() {
        return body;
    }

    History history() {
        return history;
    }

    Floors floors() {
        return new Floors(cell.floor(), counter.floor(), body.floor());
    }

    /** The oracle of a copy that was made at some moment since {@code before}. */
    Page copy(String copyName, Floors before) {
        var copy =
                new Page(copyName, ink, cell.copy(before.cell), counter.copy(before.counter), body.copy(before.body));
        history.add("copied");
        copy.history.add("copied from " + name);
        return copy;
    }

    /** For the only thread that knows a copy, which has just read it whole. */
    void settle() {
        cell.settle();
        counter.settle();
        body.settle();
    }

    void fillBody(MemorySegment into, long version) {
        for (int index = 0; index < into.byteSize() / Long.BYTES; index++) {
            into.setAtIndex(WORD, index, ink.bodyWord(version, index));
        }
    }

    /** Judges a whole page, and returns the version of its body. */
    long check(MemorySegment bytes, Floors before, Invariant atStake) {
        check(cell, bytes.get(WORD, CELL), before.cell, atStake);
        check(counter, bytes.get(WORD, COUNTER), before.counter, atStake);
        long version = check(body, bytes.get(WORD, BODY), before.body, atStake);
        for (int offset = BODY; offset < bytes.byteSize(); offset += Long.BYTES) {
            long word = bytes.get(WORD, offset);
            if (word != ink.bodyWord(version, (offset - BODY) / Long.BYTES)) {
                throw wrong(
                        body,
                        "is torn: it starts as version " + version + ", but at byte " + offset + " has "
                                + describe(word),
                        atStake);
            }
        }
        return version;
    }

    /** Judges the first word of a part, and returns its version. */
    long check(Versions part, long word, long floor, Invariant atStake) {
        long version = ink.decode(word);
        long ceiling = part.ceiling();
        if (version < floor || version > ceiling) {
            throw wrong(part, "holds " + describe(word) + ", but must be " + range(floor, ceiling), atStake);
        }
        part.saw(version);
        return version;
    }

    /** Judges {@code width} bytes from byte {@code from} of the body, which must all be of one version. */
    void checkSlice(int from, int width, long value, long floor) {
        long ceiling = body.ceiling();
        long mask = -1L >>> (Long.SIZE - width * Byte.SIZE);
        int index = from / Long.BYTES;
        int shift = from % Long.BYTES * Byte.SIZE;
        for (long version = floor; version <= ceiling; version++) {
            long upper = shift == 0 ? 0 : ink.bodyWord(version, index + 1) << (Long.SIZE - shift);
            if ((((ink.bodyWord(version, index) >>> shift | upper) ^ value) & mask) == 0) {
                return;
            }
        }
        throw wrong(
                body,
                "has %#x in the %d bytes from its byte %d, which is not %s"
                        .formatted(value & mask, width, from, range(floor, ceiling)),
                Invariant.WHOLE_READS);
    }

    @Override
    public String toString() {
        return name;
    }

    private Violation wrong(Versions part, String complaint, Invariant atStake) {
        boolean neverWritten = atStake == Invariant.WHOLE_READS && part.ceiling() == 0;
        return new Violation(
                neverWritten ? Invariant.ZEROS : atStake, "the " + part + " of " + name + " " + complaint, this);
    }

    private String describe(long word) {
        long version = ink.decode(word);
        return version >= 0 ? "version " + version : Ink.whose(word);
    }

    private static String range(long floor, long ceiling) {
        return floor == ceiling ? "version " + floor : "a version from " + floor + " to " + ceiling;
    }
}
