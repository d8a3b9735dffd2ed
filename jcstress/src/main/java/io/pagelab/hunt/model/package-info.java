/** Model checking: Lincheck runs a few operations on three threads, in one interleaving after another. */
@NullMarked
package io.pagelab.hunt.model;

import org.jspecify.annotations.NullMarked;
