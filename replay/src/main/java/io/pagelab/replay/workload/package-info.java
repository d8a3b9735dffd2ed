/** Turns a trace file or a generator's name into page accesses. */
@NullMarked
package io.pagelab.replay.workload;

import org.jspecify.annotations.NullMarked;
