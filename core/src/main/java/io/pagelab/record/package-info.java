/** Writes a pool's accesses to a trace file. */
@NullMarked
package io.pagelab.record;

import org.jspecify.annotations.NullMarked;
