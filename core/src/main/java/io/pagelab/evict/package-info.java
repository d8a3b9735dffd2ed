/** Turning resident pages into free frames. */
@NullMarked
package io.pagelab.evict;

import org.jspecify.annotations.NullMarked;
