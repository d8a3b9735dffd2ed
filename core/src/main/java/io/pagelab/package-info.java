/** An off-heap page pool. Start at {@link io.pagelab.PagePool}. */
@NullMarked
package io.pagelab;

import org.jspecify.annotations.NullMarked;
