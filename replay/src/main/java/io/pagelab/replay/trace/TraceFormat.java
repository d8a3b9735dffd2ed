package io.pagelab.replay.trace;

import io.pagelab.replay.input.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The layouts that a trace file can have. */
public enum TraceFormat {
    /** One page number a line. Every access is a read. */
    LINES,
    /** {@code l} or {@code s}, a hexadecimal byte address and an instruction count. */
    ADDRESS,
    /** Big-endian 32-bit keys. */
    CACHE2K,
    /** A table, one column of which holds the keys. */
    CSV,
    /** libCacheSim's binary records. */
    ORACLE_GENERAL,
    /** The output of Valgrind's Lackey. */
    LACKEY,
    /** The runs of blocks that the authors of ARC published. */
    ARC,
    /** The block requests of MSR Cambridge. */
    MSR,
    /** What a pool records of its own accesses. */
    PAGELAB;

    /** The names that {@link #named} takes. */
    public static List<String> names() {
        return Arrays.stream(values()).map(TraceFormat::toString).toList();
    }

    /** The format of that name, or a {@link BadInputException} that lists the choices. */
    public static TraceFormat named(String name) {
        int index = names().indexOf(name);
        if (index < 0) {
            throw BadInputException.unknown("format", name, names());
        }
        return values()[index];
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
