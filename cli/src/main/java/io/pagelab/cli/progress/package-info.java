/** Shows how far a run has come and how long it has left. */
@NullMarked
package io.pagelab.cli.progress;

import org.jspecify.annotations.NullMarked;
