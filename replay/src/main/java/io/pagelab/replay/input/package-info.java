/** How a user's mistakes are reported. */
@NullMarked
package io.pagelab.replay.input;

import org.jspecify.annotations.NullMarked;
