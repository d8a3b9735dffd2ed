/** Runs threads one at a time and in virtual time, so that a run is decided by where they are stopped. */
@NullMarked
package io.pagelab.hunt.step.turn;

import org.jspecify.annotations.NullMarked;
