/** What a reader sees of the results: findings, tables and charts, in no particular medium. */
@NullMarked
package io.pagelab.report.view;

import org.jspecify.annotations.NullMarked;
