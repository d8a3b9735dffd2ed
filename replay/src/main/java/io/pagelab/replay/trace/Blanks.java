package io.pagelab.replay.trace;

/** What counts as white space in UTF-8 text. A byte-order mark does, since joined files have one at each seam. */
final class Blanks {
    private static final int LONGEST = 3;

    private Blanks() {}

    /** Of the blank at that index; 0 if there is none. The end of a line is none. */
    static int length(byte[] bytes, int at) {
        byte first = bytes[at];
        if (first > ' ') {
            return 0;
        }
        return switch (first) {
            case ' ', '\t' -> 1;
            case (byte) 0xC2 -> bytes[at + 1] == (byte) 0xA0 ? 2 : 0; // No-break space
            case (byte) 0xEF -> bytes[at + 1] == (byte) 0xBB && bytes[at + 2] == (byte) 0xBF ? 3 : 0;
            default -> 0;
        };
    }

    /** The end of the range, less the blanks before it. */
    static int trimEnd(byte[] bytes, int from, int to) {
        int end = to;
        int length = 1;
        while (length <= LONGEST && end - length >= from && bytes[end - 1] <= ' ') {
            if (length(bytes, end - length) == length) {
                end -= length;
                length = 1;
            } else {
                length++;
            }
        }
        return end;
    }
}
