/** XNU's compressor: evicted anonymous pages, squeezed into some of the pool's own frames. Start at {@code Compressor}. */
@NullMarked
package io.pagelab.compress;

import org.jspecify.annotations.NullMarked;
