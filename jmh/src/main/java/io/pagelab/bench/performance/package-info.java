/** Measures the pool against its targets and its peers, and writes the performance page. */
@NullMarked
package io.pagelab.bench.performance;

import org.jspecify.annotations.NullMarked;
