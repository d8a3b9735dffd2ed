package io.pagelab.policy.adaptive;

import io.pagelab.spi.Policy;

/**
 * What the policy knows about a page, in one int. The low 24 bits become its shadow.
 *
 * <pre>
 * 26..25  queue    NO_QUEUE, WINDOW, COLD or HOT
 * 24      NEAR     the page came back from cold so soon that a slightly longer cold queue would have kept it
 * 23      DEMOTED  the stamp is the page's place in the order of demotions
 * 22      TIMED    the stamp is a time: the page has not been used since, unless its accessed bit says so
 * 21..0   stamp    a reading of a {@link Ticker}
 * </pre>
 *
 * A page in the window still has the shadow that it arrived with.
 */
final class Mark {
    static final int NO_QUEUE = 0;
    static final int WINDOW = 1;
    static final int COLD = 2;
    static final int HOT = 3;
    static final int QUEUES = 4;

    static final int STAMP_BITS = Policy.SHADOW_BITS - 2;
    static final int STAMPS = (1 << STAMP_BITS) - 1;

    static final int TIMED = 1 << STAMP_BITS;
    static final int DEMOTED = TIMED << 1;
    static final int NEAR = DEMOTED << 1;

    private static final int QUEUE_SHIFT = Policy.SHADOW_BITS + 1;

    private Mark() {}

    /** {@code history} is a stamp and its flags. */
    static int of(int queue, int history) {
        return (queue << QUEUE_SHIFT) | history;
    }

    static int queue(int mark) {
        return mark >>> QUEUE_SHIFT;
    }

    static boolean has(int mark, int flags) {
        return (mark & flags) != 0;
    }

    static int shadow(int mark) {
        return mark & (DEMOTED | TIMED | STAMPS);
    }
}
