/** Measures how well virtual time ranks settings, against live runs of the same scenario. */
@NullMarked
package io.pagelab.correlate;

import org.jspecify.annotations.NullMarked;
