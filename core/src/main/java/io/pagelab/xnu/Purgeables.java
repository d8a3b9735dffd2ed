package io.pagelab.xnu;

import io.pagelab.space.Mapping;
import io.pagelab.space.Volatility;
import java.util.Comparator;
import java.util.Map;
import java.util.NavigableSet;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The volatile regions, in the order in which they ripen. As with XNU's tokens, age is counted in pages: a region is ripe
 * once the scan has looked at as many as were inactive when it became volatile. {@link #update} is for the thread in
 * control of the region, and the rest for the scan.
 */
final class Purgeables {
    private record Token(long ripeAt, long serial, @Nullable Mapping mapping) {}

    private static final Token BEFORE_ALL = new Token(Long.MIN_VALUE, 0, null);
    private static final Token AFTER_ALL = new Token(Long.MAX_VALUE, 0, null);

    private final PageQueues queues;
    private final Progress progress;
    private final double ripePercent;
    private final Map<Long, Token> bySerial = new ConcurrentSkipListMap<>();
    private final NavigableSet<Token> byRipeness =
            new ConcurrentSkipListSet<>(Comparator.comparingLong(Token::ripeAt).thenComparingLong(Token::serial));

    /** Age that was granted without looks. */
    private final AtomicLong headStart = new AtomicLong();

    Purgeables(PageQueues queues, Progress progress, double ripePercent) {
        this.queues = queues;
        this.progress = progress;
        this.ripePercent = ripePercent;
    }

    void update(Mapping mapping) {
        enrol(mapping, QueueTuning.share(ripePercent, queues.inactivePages()));
    }

    /** For a ripe region that cannot be purged now, while the scan is in control of it. */
    void postpone(Mapping mapping) {
        enrol(mapping, 1 + queues.inactivePages());
    }

    /** The region that has been ripe longest, if any. */
    @Nullable
    Mapping findRipe() {
        Token first = byRipeness.ceiling(BEFORE_ALL);
        return first != null && first.ripeAt() <= age() ? first.mapping() : null;
    }

    /** Returns whether there is any volatile region. */
    boolean ripenAll() {
        Token last = byRipeness.floor(AFTER_ALL);
        if (last == null) {
            return false;
        }
        headStart.addAndGet(Math.max(0, last.ripeAt() - age()));
        return true;
    }

    private void enrol(Mapping mapping, long looks) {
        Token old = bySerial.remove(mapping.serial());
        if (old != null) {
            byRipeness.remove(old);
        }
        if (mapping.volatility() == Volatility.VOLATILE && !mapping.isGone()) {
            var token = new Token(age() + looks, mapping.serial(), mapping);
            bySerial.put(mapping.serial(), token);
            byRipeness.add(token);
        }
    }

    private long age() {
        return progress.looks() + headStart.get();
    }
}
