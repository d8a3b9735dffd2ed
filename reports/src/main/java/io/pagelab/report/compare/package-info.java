/** Judges two finished runs from their result files. */
@NullMarked
package io.pagelab.report.compare;

import org.jspecify.annotations.NullMarked;
