/** Plays a scenario against the shipped pool and its daemons in virtual time. Start at {@code VirtualRun}. */
@NullMarked
package io.pagelab.replay.virtual;

import org.jspecify.annotations.NullMarked;
