/**
 * The torture run: short rounds of many threads on a tiny pool, with self-checking pages and injected faults.
 *
 * <p>{@code Torture} draws a {@code Plan} for each {@code Round}. The round's {@code Actor}s work on a {@code Stage}.
 * {@code Page} judges every byte that they read, and {@code Judge} every exception that they meet.
 */
@NullMarked
package io.pagelab.hunt.torture;

import org.jspecify.annotations.NullMarked;
