/** The report as one HTML file that needs nothing else. */
@NullMarked
package io.pagelab.report.html;

import org.jspecify.annotations.NullMarked;
