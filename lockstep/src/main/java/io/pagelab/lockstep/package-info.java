/** What the gate adds to a user's class path: a host that starts JMH's forks, and a profiler that makes them take turns. */
@NullMarked
package io.pagelab.lockstep;

import org.jspecify.annotations.NullMarked;
