/** Looks for a reclaimer's best settings in virtual time. Start at {@code Screening}. */
@NullMarked
package io.pagelab.replay.tune;

import org.jspecify.annotations.NullMarked;
