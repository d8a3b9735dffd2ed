/** Reads a folder of JMH results, one for each commit, and tells where each row changed. */
@NullMarked
package io.pagelab.report.history;

import org.jspecify.annotations.NullMarked;
