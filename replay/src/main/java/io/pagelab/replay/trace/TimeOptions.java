package io.pagelab.replay.trace;

import io.pagelab.replay.input.BadInputException;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How the timestamps of a table are read.
 *
 * @param column a name from its header, a number from 1, or {@code none} to ignore those of any format; null to tell it
 *     from the header
 * @param unit one of {@link #UNITS}; null to tell it from the column's name
 */
public record TimeOptions(@Nullable String column, @Nullable String unit) implements Serializable {
    /** Each is a thousand times the one before. */
    public static final List<String> UNITS = List.of("ns", "us", "ms", "s");

    public static final TimeOptions DEFAULT = new TimeOptions(null, null);
    public static final TimeOptions NONE = new TimeOptions("none", null);

    public TimeOptions {
        if (unit != null && !UNITS.contains(unit)) {
            throw BadInputException.unknown("unit of time", unit, UNITS);
        }
    }

    public boolean isNone() {
        return "none".equals(column);
    }
}
