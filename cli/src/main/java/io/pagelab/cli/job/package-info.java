/** Gives the work of each module one shape, so that the commands can share a runner. */
@NullMarked
package io.pagelab.cli.job;

import org.jspecify.annotations.NullMarked;
