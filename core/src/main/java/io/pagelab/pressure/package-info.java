/** What a pool does when reclaim is not enough: protect the working set, or pick a region to give up. */
@NullMarked
package io.pagelab.pressure;

import org.jspecify.annotations.NullMarked;
