/** Tries a script with a stop at each of its steps, and explains the first schedule that fails. */
@NullMarked
package io.pagelab.hunt.step.search;

import org.jspecify.annotations.NullMarked;
