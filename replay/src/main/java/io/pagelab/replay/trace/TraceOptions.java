package io.pagelab.replay.trace;

import io.pagelab.replay.input.BadInputException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How trace files are read. A format ignores what does not concern it, so that one command can mix formats.
 *
 * @param format null to tell it from the content
 * @param column of a table's keys: a name from its header, or a number from 1
 * @param opColumn of a table's reads and writes: as {@code column}, or {@code none}; null to tell it from the content
 * @param blocks of a request that covers several; null for the custom of the format
 * @param allowTruncated whether a trace that was cut short gives its whole records instead of an error
 */
public record TraceOptions(
        @Nullable TraceFormat format,
        @Nullable String column,
        @Nullable String opColumn,
        @Nullable Blocks blocks,
        boolean allowTruncated)
        implements Serializable {
    public static final TraceOptions DEFAULT = new TraceOptions(null, null, null, null, false);

    /** Which pages a request for several accesses. */
    public enum Blocks {
        FIRST,
        ALL;

        /** The choice of that name, or a {@link BadInputException} that lists them. */
        public static Blocks named(String name) {
            List<String> names = Arrays.stream(values())
                    .map(choice -> choice.name().toLowerCase(Locale.ROOT))
                    .toList();
            if (!names.contains(name)) {
                throw BadInputException.unknown("choice of blocks", name, names);
            }
            return values()[names.indexOf(name)];
        }
    }

    public TraceOptions withFormat(TraceFormat newFormat) {
        return new TraceOptions(newFormat, column, opColumn, blocks, allowTruncated);
    }

    public TraceOptions withColumn(String nameOrNumber) {
        return new TraceOptions(format, nameOrNumber, opColumn, blocks, allowTruncated);
    }
}
