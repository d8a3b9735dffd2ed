/** Samples JMH forks with async-profiler, and draws one profile or how two differ. */
@NullMarked
package io.pagelab.bench.profile;

import org.jspecify.annotations.NullMarked;
