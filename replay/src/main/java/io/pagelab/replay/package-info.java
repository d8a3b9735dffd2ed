/** Replays workloads under many policies and memory sizes, and counts the faults. */
@NullMarked
package io.pagelab.replay;

import org.jspecify.annotations.NullMarked;
