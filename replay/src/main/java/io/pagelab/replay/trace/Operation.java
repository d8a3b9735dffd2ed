package io.pagelab.replay.trace;

import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The words that tables have for reading and writing, in either case. Each is shorter than eight bytes. */
enum Operation {
    READ("r read l load get gets head rs ra rm", "08 28 a8 88"),
    WRITE(
            "w write s store set put post add replace cas append prepend incr decr insert update delete ws wm",
            "0a 2a aa 8a");

    private static final Long2ObjectOpenHashMap<Operation> BY_PREFIX = new Long2ObjectOpenHashMap<>();

    static {
        for (Operation operation : values()) {
            List.of(operation.words.split(" ")).forEach(word -> BY_PREFIX.put(prefix(word), operation));
            for (String code : List.of(operation.scsiCodes.split(" "))) {
                BY_PREFIX.put(prefix(code), operation);
                BY_PREFIX.put(prefix("0x" + code), operation);
            }
        }
    }

    private final String words;
    private final String scsiCodes;

    Operation(String words, String scsiCodes) {
        this.words = words;
        this.scsiCodes = scsiCodes;
    }

    static @Nullable Operation in(Cells cells, int column) {
        return BY_PREFIX.get(lowerCase(cells.prefix(column)));
    }

    static boolean isOne(String word) {
        return BY_PREFIX.containsKey(prefix(word));
    }

    private static long prefix(String word) {
        return lowerCase(Swar.word(Arrays.copyOf(word.getBytes(StandardCharsets.UTF_8), Long.BYTES), 0));
    }

    private static long lowerCase(long word) {
        return word | (Swar.markRange(word, 'A', 'Z') >>> 2);
    }
}
