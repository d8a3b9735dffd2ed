package io.pagelab.design;

import io.pagelab.config.Config;
import io.pagelab.spi.Codec;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What the user asked for, as far as a {@link Family} needs to know.
 *
 * @param policy the policy's name, or null for one that the user gave as code
 * @param processors 1 in a stepped pool, which must count the same on every machine
 * @param codec the user's own, if any
 */
public record PoolSpec(
        Config config,
        int frames,
        int pageSize,
        @Nullable String policy,
        Path swapDirectory,
        int swapSlots,
        int processors,
        @Nullable Codec codec) {}
