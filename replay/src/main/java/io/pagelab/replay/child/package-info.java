/** What the runners of child JVMs share: a folder that goes with the parent, messages in files, and class paths. */
@NullMarked
package io.pagelab.replay.child;

import org.jspecify.annotations.NullMarked;
