/** Sets of free frames in which runs of neighbours can be found, and the heuristics that choose among them. */
@NullMarked
package io.pagelab.fit;

import org.jspecify.annotations.NullMarked;
