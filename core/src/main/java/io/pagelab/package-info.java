/**
 * An off-heap page pool. To begin, open a {@link io.pagelab.PagePool}, map a file or anonymous memory as a
 * {@link io.pagelab.Region}, and give each thread a {@link io.pagelab.Handle} with which it reads and writes.
 *
 * {@snippet :
 * try (PagePool pool = PagePool.builder().memory(256L << 20).open();
 *         Region table = pool.mapGrowingFile(Path.of("table.pages"), 1L << 40);
 *         Handle handle = pool.newHandle()) {
 *     handle.putLong(table, 4096, 42);
 *     table.flush(); // Only now is it durable.
 * }
 * }
 *
 * <p>A {@link io.pagelab.PinnedPage} gives a page's own bytes without a copy, and an {@link io.pagelab.AddressSpace}
 * forks into a snapshot. {@link io.pagelab.PoolBuilder} has the settings, and {@link io.pagelab.PoolStatistics} the counts.
 *
 * <p>Any thread may use a pool, a space or a region. A handle and its pins belong to one thread. No argument may be null,
 * and no exception is checked: {@link io.pagelab.error} has those that the pool adds to the JDK's.
 */
@NullMarked
package io.pagelab;

import org.jspecify.annotations.NullMarked;
