package io.pagelab.shootdown;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The handles whose latest access was to one space, by the numbers of their {@link Section sections}: Linux's
 * {@code mm_cpumask}. It is a chain of words, one for each {@link Row}. Lock-free; any thread may call any method.
 */
public final class Users {
    private final AtomicLong bits = new AtomicLong();
    private final AtomicReference<@Nullable Users> next = new AtomicReference<>();

    void add(int number) {
        wordOf(number).getAndAdd(bit(number));
    }

    void remove(int number) {
        wordOf(number).getAndAdd(-bit(number));
    }

    /** The members in this link's row. */
    long bits() {
        return bits.get();
    }

    @Nullable
    Users next() {
        return next.get();
    }

    static long bit(int number) {
        return 1L << (number % Row.SECTIONS);
    }

    private AtomicLong wordOf(int number) {
        Users link = this;
        for (int row = number / Row.SECTIONS; row > 0; row--) {
            if (link.next() == null) {
                link.next.compareAndSet(null, new Users());
            }
            link = Objects.requireNonNull(link.next());
        }
        return link.bits;
    }
}
