/** Runs every method of finding concurrency bugs within a given time, and gathers what they find. */
@NullMarked
package io.pagelab.hunt;

import org.jspecify.annotations.NullMarked;
