package io.pagelab.worker;

import java.util.Arrays;

/**
 * The frames that one handle's user has pinned, so that a thread about to wait for itself gets an error instead. Only
 * the handle's thread may use it, or any thread once the pool is quiet.
 */
public final class HeldPins {
    /** A frame pinned for writing is stored as its complement. */
    private int[] pins = new int[4];

    private int count;

    public void add(int frame, boolean exclusive) {
        if (count == pins.length) {
            pins = Arrays.copyOf(pins, count * 2);
        }
        pins[count++] = encode(frame, exclusive);
    }

    public void remove(int frame, boolean exclusive) {
        int index = indexOf(encode(frame, exclusive));
        pins[index] = pins[--count];
    }

    /** Whether one of these pins keeps a new one of the given kind off {@code frame}. */
    public boolean blocks(int frame, boolean exclusive) {
        return indexOf(encode(frame, true)) >= 0 || (exclusive && indexOf(encode(frame, false)) >= 0);
    }

    public int count() {
        return count;
    }

    public int frame(int index) {
        return isExclusive(index) ? ~pins[index] : pins[index];
    }

    public boolean isExclusive(int index) {
        return pins[index] < 0;
    }

    /** Searches from the newest, because pins are mostly released in reverse. */
    private int indexOf(int pin) {
        int index = count - 1;
        while (index >= 0 && pins[index] != pin) {
            index--;
        }
        return index;
    }

    private static int encode(int frame, boolean exclusive) {
        return exclusive ? ~frame : frame;
    }
}
