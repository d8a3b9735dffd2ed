/** Writes a run's result files and its page into a folder. */
@NullMarked
package io.pagelab.report;

import org.jspecify.annotations.NullMarked;
