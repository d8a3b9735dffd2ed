/** Loads the shipped pool with a call before each of its steps, so that a thread can be stopped at any of them. */
@NullMarked
package io.pagelab.hunt.step;

import org.jspecify.annotations.NullMarked;
