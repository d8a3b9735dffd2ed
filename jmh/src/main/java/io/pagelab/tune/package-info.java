/** Screens a reclaimer's settings, and has the finalists prove themselves live. Start at {@code Tuner}. */
@NullMarked
package io.pagelab.tune;

import org.jspecify.annotations.NullMarked;
