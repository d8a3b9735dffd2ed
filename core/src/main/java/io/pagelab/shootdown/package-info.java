/** How a thread that takes a translation away tells the others, and in the modes that do so, waits for them. */
@NullMarked
package io.pagelab.shootdown;

import org.jspecify.annotations.NullMarked;
