package io.pagelab.replay;

import java.io.Serializable;
import java.util.Map;

/**
 * One workload under one policy at one size: a row of {@code replay.json}.
 *
 * @param reclaimer always {@code demand} for a reference model
 * @param faults accesses to a page that was not resident, first touches included
 * @param writeBacks dirty pages written to the store
 * @param directReclaims times that a fault had to evict before it could go on
 * @param fallbackEvictions victims that the pool chose, because the policy found none
 * @param policyCounters whatever the policy counts, by name
 * @param reclaimerCounters whatever the reclaimer counts, by name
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
        long directReclaims,
        long fallbackEvictions,
        Map<String, Long> policyCounters,
        Map<String, Long> reclaimerCounters)
        implements Serializable {}
