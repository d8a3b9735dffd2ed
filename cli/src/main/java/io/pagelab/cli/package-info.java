/** The commands, their arguments and their exit codes. */
@NullMarked
package io.pagelab.cli;

import org.jspecify.annotations.NullMarked;
