/** What a trace is like, whatever the policy: its stack distances, its LRU curve and its working set. */
@NullMarked
package io.pagelab.replay.analysis;

import org.jspecify.annotations.NullMarked;
