package io.pagelab.hunt.check;

import java.io.PrintWriter;
import java.io.Serializable;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;

/**
 * One broken invariant.
 *
 * @param invariant the promise that was broken, in a few words
 * @param message what was seen instead
 * @param settings of the pool or structure under test, in the order given
 * @param events the last ones on the page, or the interleaving; oldest first
 * @param detail a thread dump or a stack trace, or empty
 * @param seed with {@code options}, the {@link Effort} that runs it again
 */
public record Finding(
        String invariant,
        String message,
        Map<String, String> settings,
        List<String> events,
        String detail,
        long seed,
        Map<String, String> options)
        implements Serializable {

    public Finding {
        settings = Ordered.copyOf(settings);
        events = List.copyOf(events);
        options = Ordered.copyOf(options);
    }

    /** The detail for something that was thrown. */
    public static String traceOf(Throwable thrown) {
        var trace = new StringWriter();
        thrown.printStackTrace(new PrintWriter(trace));
        return trace.toString();
    }
}
