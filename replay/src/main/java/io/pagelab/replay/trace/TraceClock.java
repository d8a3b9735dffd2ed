package io.pagelab.replay.trace;

import java.util.function.LongSupplier;

/**
 * The timestamps of one {@link AccessCursor}.
 *
 * @param nanos of the access that {@code next} moved to. It may wrap, so only differences mean anything.
 * @param unitNanos what the trace counts in
 */
public record TraceClock(LongSupplier nanos, long unitNanos) {}
