/** Samples JMH forks with async-profiler, and shows where two profiles differ. */
@NullMarked
package io.pagelab.bench.profile;

import org.jspecify.annotations.NullMarked;
