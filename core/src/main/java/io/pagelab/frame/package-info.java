/** Frames: their bytes, their words and the free list. */
@NullMarked
package io.pagelab.frame;

import org.jspecify.annotations.NullMarked;
