/** Proof that the hunt finds bugs: known mistakes, put one at a time into a scratch copy of core's source. */
@NullMarked
package io.pagelab.hunt.seed;

import org.jspecify.annotations.NullMarked;
