/** A comparison as a document, JSON, Markdown, JUnit XML and CSV. */
@NullMarked
package io.pagelab.report.verdict.format;

import org.jspecify.annotations.NullMarked;
