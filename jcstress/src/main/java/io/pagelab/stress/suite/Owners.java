package io.pagelab.stress.suite;

import java.util.stream.IntStream;

/** Counts who has each of a few numbers, all of which should have exactly one owner. For an arbiter. */
final class Owners {
    private final int[] owners;

    Owners(int numbers) {
        owners = new int[numbers];
    }

    /** Ignores a negative number, which stands for none. */
    void add(int number) {
        if (number >= 0) {
            owners[number]++;
        }
    }

    @Override
    public String toString() {
        if (IntStream.of(owners).anyMatch(count -> count > 1)) {
            return "duplicated";
        }
        return IntStream.of(owners).anyMatch(count -> count == 0) ? "lost" : "one owner each";
    }
}
