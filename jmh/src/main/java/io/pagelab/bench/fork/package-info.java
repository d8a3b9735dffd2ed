/** Both ends of a fork: the JVM that measures, and the folder and process that hold it. */
@NullMarked
package io.pagelab.bench.fork;

import org.jspecify.annotations.NullMarked;
