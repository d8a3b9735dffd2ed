/** Streaming readers of trace files. */
@NullMarked
package io.pagelab.replay.trace;

import org.jspecify.annotations.NullMarked;
