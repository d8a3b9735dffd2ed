package io.pagelab.replay;

/**
 * One workload under one policy at one size: a row of {@code replay.json}.
 *
 * @param reclaimer always {@code demand} for a reference model
 * @param faults accesses to a page that was not resident, first touches included
 * @param writeBacks dirty pages written to the store
 * @param directReclaims times that a fault had to evict before it could go on
 */
public record ReplayResult(
        String trace,
        long accesses,
        int distinctPages,
        String policy,
        String reclaimer,
        long frames,
        long faults,
        long writeBacks,
        long directReclaims) {}
