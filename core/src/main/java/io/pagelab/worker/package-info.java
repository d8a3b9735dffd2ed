/** What each thread owns in a pool: counters, pins and a batch of free frames. */
@NullMarked
package io.pagelab.worker;

import org.jspecify.annotations.NullMarked;
