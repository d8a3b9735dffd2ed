package io.pagelab.hunt.torture;

import java.util.SplittableRandom;

/**
 * Turns a version into the bytes of one page, and back. A word is the version times the page's odd key. So version 0 is
 * all zeros, adding the key counts up, and a word of any other page decodes to an absurd version. Immutable.
 */
final class Ink {
    /** No round gets this far. */
    private static final long VERSIONS = 1L << 28;

    /** How many regions, and pages of each, are searched for the owner of a foreign word. */
    private static final int SUSPECTS = 1024;

    private final long key;
    private final long inverse;

    Ink(int region, int page) {
        this.key = mix((long) region << Integer.SIZE | page) | 1;
        long guess = key; // Right in 3 bits, and each of Newton's steps doubles that.
        for (int step = 0; step < 5; step++) {
            guess *= 2 - key * guess;
        }
        this.inverse = guess;
    }

    long encode(long version) {
        return version * key;
    }

    /** The version, or a negative number if the word is not this page's. */
    long decode(long word) {
        long version = word * inverse;
        return version < VERSIONS ? version : -1;
    }

    /** Word {@code index} of a body. Versions take turns to compress well, by half and not at all. */
    long bodyWord(long version, int index) {
        boolean noise = index > 0 && (version % 4 == 3 || (version % 4 == 2 && index % 16 >= 8));
        return noise ? mix(encode(version) + index) : encode(version);
    }

    static String whose(long word) {
        for (int region = 0; region < SUSPECTS; region++) {
            for (int page = 0; page < SUSPECTS; page++) {
                long version = new Ink(region, page).decode(word);
                if (version >= 0) {
                    return "version " + version + " of page " + page + " of region #" + region;
                }
            }
        }
        return "%#018x".formatted(word);
    }

    /** Scrambles the bits. */
    static long mix(long seed) {
        return new SplittableRandom(seed).nextLong();
    }
}
