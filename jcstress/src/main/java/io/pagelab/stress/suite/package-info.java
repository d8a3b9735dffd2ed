/** Races of two threads on the shipped classes, most of them in a whole pool of a frame or two. */
@NullMarked
package io.pagelab.stress.suite;

import org.jspecify.annotations.NullMarked;
