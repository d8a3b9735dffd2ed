/** Plans a benchmark run, starts its forks and merges their results. */
@NullMarked
package io.pagelab.bench;

import org.jspecify.annotations.NullMarked;
