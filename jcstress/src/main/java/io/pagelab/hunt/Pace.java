package io.pagelab.hunt;

import io.pagelab.hunt.check.Method;
import java.time.Duration;
import java.util.List;

/**
 * How the checks of one method use time.
 *
 * @param least less than this for one check is not worth the start of its JVM
 * @param usual what one check takes, with that start, in a hunt that has no time limit
 * @param endless whether a check goes on finding things to try for as long as it may
 */
record Pace(Duration least, Duration usual, boolean endless) {
    /** Those that end by themselves come first, and leave what they do not need to the others. */
    static final List<Method> ORDER =
            List.of(Method.SCENARIO, Method.CONTRACT, Method.SCHEDULE, Method.MODEL, Method.STRESS, Method.TORTURE);

    /** For starting a JVM, and for the trial that is under way when time is up. */
    static final Duration OVERHEAD = Duration.ofSeconds(1);

    private static final Duration LIMIT_IF_FINITE = Duration.ofSeconds(30);

    static Pace of(Method method) {
        return switch (method) {
            case CONTRACT, SCENARIO -> new Pace(Duration.ofSeconds(1), Duration.ofMillis(1500), false);
            case SCHEDULE -> new Pace(Duration.ofSeconds(3), Duration.ofSeconds(4), false);
            case STRESS -> new Pace(Duration.ofSeconds(3), Duration.ofSeconds(3), true);
            case MODEL -> new Pace(Duration.ofSeconds(6), Duration.ofSeconds(10), true);
            case TORTURE -> new Pace(Duration.ofSeconds(4), Duration.ofSeconds(15), true);
        };
    }

    /** Of a check in a hunt that has no time limit. */
    Duration usualLimit() {
        return endless ? usual.minus(OVERHEAD) : LIMIT_IF_FINITE;
    }

    /** Of the next of {@code checks} that share {@code time}. Where it is short, few get enough and the rest nothing. */
    Duration limit(Duration time, int checks) {
        long turns = Math.clamp(time.dividedBy(least), 1, checks);
        // Most finite checks end well before their share, so one that needs more may borrow.
        Duration share = time.dividedBy(endless ? turns : Math.ceilDiv(turns, 2));
        return share.compareTo(OVERHEAD) > 0 ? share.minus(OVERHEAD) : Duration.ZERO;
    }

    /** Whether one more check is worth starting. */
    boolean fits(Duration time) {
        return time.compareTo(least.dividedBy(2)) >= 0;
    }
}
