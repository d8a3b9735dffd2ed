package io.pagelab.xnu;

import java.util.Locale;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.ObjLongConsumer;
import java.util.regex.Pattern;

/** A count of each {@link Event} in one bank. Any thread may call any method. */
@SuppressWarnings("EnumOrdinal") // An EnumMap would box.
final class Tally {
    private static final Pattern WORD_START = Pattern.compile("_(.)");

    private final AtomicLongArray counts = new AtomicLongArray(Event.values().length);

    static String camelCase(Enum<?> constant) {
        return WORD_START
                .matcher(constant.name().toLowerCase(Locale.ROOT))
                .replaceAll(start -> start.group(1).toUpperCase(Locale.ROOT));
    }

    void count(Event event) {
        counts.incrementAndGet(event.ordinal());
    }

    long get(Event event) {
        return counts.get(event.ordinal());
    }

    void report(Set<Event> events, ObjLongConsumer<String> counters) {
        events.forEach(event -> counters.accept(camelCase(event), get(event)));
    }
}
