/** The result files, read and checked. */
@NullMarked
package io.pagelab.report.result;

import org.jspecify.annotations.NullMarked;
