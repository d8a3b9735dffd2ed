/** Drives a live pool open-loop, and keeps how long each operation took from when it was due. */
@NullMarked
package io.pagelab.latency;

import org.jspecify.annotations.NullMarked;
