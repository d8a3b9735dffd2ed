/** What a comparison of two sides found, and the rules that every kind of comparison shares. */
@NullMarked
package io.pagelab.report.verdict;

import org.jspecify.annotations.NullMarked;
