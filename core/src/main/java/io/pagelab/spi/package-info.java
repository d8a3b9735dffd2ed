/**
 * The seams of a pool. To begin, implement one of these, and hand it to the method of {@code PoolBuilder} that has its name:
 *
 * <ul>
 *   <li>a {@link io.pagelab.spi.Policy} picks victims;
 *   <li>a {@link io.pagelab.spi.Reclaimer} decides when to evict, and how many;
 *   <li>a {@link io.pagelab.spi.Store} holds the pages that are not in memory;
 *   <li>a {@link io.pagelab.spi.Codec} compresses pages for the {@code xnu} reclaimer.
 * </ul>
 *
 * <p>A {@link io.pagelab.spi.PolicyProvider} or {@link io.pagelab.spi.StoreProvider} gives yours a name, for settings
 * files and the command line. These six interfaces will gain only default methods.
 *
 * <p>Do not implement {@link io.pagelab.spi.PolicyHost}, {@link io.pagelab.spi.ReclaimHost} or
 * {@link io.pagelab.spi.ReclaimPass}: they are the pool's side, and may gain any method. To test your code, run it on a
 * pool from {@code PoolBuilder.steppedBy}, which does the same on every run.
 */
@NullMarked
package io.pagelab.spi;

import org.jspecify.annotations.NullMarked;
