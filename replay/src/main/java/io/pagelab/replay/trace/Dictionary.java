package io.pagelab.replay.trace;

import it.unimi.dsi.fastutil.Hash;
import it.unimi.dsi.fastutil.objects.Object2IntOpenCustomHashMap;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Numbers byte strings from 0 as they first arrive. It keeps each whole, so no two can share a number. */
final class Dictionary {
    private static final int ABSENT = -1;

    private final Object2IntOpenCustomHashMap<byte[]> numbers = new Object2IntOpenCustomHashMap<>(new ByContent());

    Dictionary() {
        numbers.defaultReturnValue(ABSENT);
    }

    boolean isEmpty() {
        return numbers.isEmpty();
    }

    /** May keep the array. */
    int numberOf(byte[] text) {
        int next = numbers.size();
        int known = numbers.putIfAbsent(text, next);
        return known == ABSENT ? next : known;
    }

    /** The JDK's hash of an array is alike for whole families of short texts. */
    private static final class ByContent implements Hash.Strategy<byte[]> {
        private final CRC32C checksum = new CRC32C();

        @Override
        public int hashCode(byte[] text) {
            checksum.reset();
            checksum.update(text);
            return (int) checksum.getValue();
        }

        @Override
        public boolean equals(byte @Nullable [] one, byte @Nullable [] other) {
            return Arrays.equals(one, other);
        }
    }
}
