/** Raw memory and the small lock-free structures laid out in it. */
@NullMarked
package io.pagelab.memory;

import org.jspecify.annotations.NullMarked;
