/** The JMH benchmarks, their keys and the checks that keep them honest. */
@NullMarked
package io.pagelab.bench.suite;

import org.jspecify.annotations.NullMarked;
