/** The report as text for a terminal. */
@NullMarked
package io.pagelab.report.text;

import org.jspecify.annotations.NullMarked;
