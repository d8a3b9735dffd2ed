/** Forking an address space, against copying it. */
@NullMarked
package io.pagelab.bench.snapshot;

import org.jspecify.annotations.NullMarked;
