package io.pagelab.replay;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * How one run ended. Exactly one of the last three components is set.
 *
 * @param found what its worker made of the trace, in words that are equal wherever the trace is
 * @param refusal why the whole trace cannot be replayed
 */
record Row(
        String found,
        @Nullable ReplayResult result,
        @Nullable ReplayFailure failure,
        @Nullable RuntimeException refusal)
        implements Serializable {}
