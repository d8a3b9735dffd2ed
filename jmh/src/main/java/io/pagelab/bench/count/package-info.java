/** Counts that need no quiet machine, taken from a copy of the shipped classes that reports its accesses to memory. */
@NullMarked
package io.pagelab.bench.count;

import org.jspecify.annotations.NullMarked;
