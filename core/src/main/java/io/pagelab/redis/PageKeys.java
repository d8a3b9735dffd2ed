package io.pagelab.redis;

import java.util.UUID;
import java.util.function.IntToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The names of one store's keys: {@code prefix:pool:slot:stamp}, where the pool's part is random. Immutable. */
final class PageKeys {
    private final String owner;
    private final Pattern form;

    PageKeys(String prefix) {
        owner = prefix + ":" + UUID.randomUUID().toString().replace("-", "");
        form = Pattern.compile(Pattern.quote(owner) + ":(\\d{1,10}):(\\d{1,18})");
    }

    /** What all the keys start with. */
    String owner() {
        return owner;
    }

    /** Matches them all, as {@code SCAN} takes it. */
    String pattern() {
        return owner + ":*";
    }

    String of(int slot, long stamp) {
        return owner + ":" + slot + ":" + stamp;
    }

    /** Whether {@code key} has the stamp that {@code stampOf} gives for its slot. */
    boolean isCurrent(String key, IntToLongFunction stampOf) {
        Matcher parts = form.matcher(key);
        return parts.matches()
                && stampOf.applyAsLong((int) Math.min(Long.parseLong(parts.group(1)), Integer.MAX_VALUE))
                        == Long.parseLong(parts.group(2));
    }

    /** Changes nothing, but succeeds only where this store may write. */
    Command harmlessWrite() {
        return Command.delete(owner + ":probe");
    }
}
