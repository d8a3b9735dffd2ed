/** The memories that a workload is replayed against: the real pool, and exact LRU and OPT. */
@NullMarked
package io.pagelab.replay.model;

import org.jspecify.annotations.NullMarked;
