/** Reads the result files of any JMH project, in each of JMH's formats. */
@NullMarked
package io.pagelab.report.jmh;

import org.jspecify.annotations.NullMarked;
