/** The speed of replay, beside the LRU simulator that anybody would write first. */
@NullMarked
package io.pagelab.bench.replay;

import org.jspecify.annotations.NullMarked;
