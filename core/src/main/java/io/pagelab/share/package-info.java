/** Frames that several entries map, and the way from such a frame back to each of them. */
@NullMarked
package io.pagelab.share;

import org.jspecify.annotations.NullMarked;
