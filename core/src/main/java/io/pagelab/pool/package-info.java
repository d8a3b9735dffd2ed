/** A pool's wiring and its rare operations: map, flush, unmap, close. */
@NullMarked
package io.pagelab.pool;

import org.jspecify.annotations.NullMarked;
