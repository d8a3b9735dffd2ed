/** Units of work, and the threads or the cluster that run them. */
@NullMarked
package io.pagelab.replay.work;

import org.jspecify.annotations.NullMarked;
