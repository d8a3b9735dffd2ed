package io.pagelab.cachelib;

import io.pagelab.policy.Fifo;
import io.pagelab.spi.Policy;
import io.pagelab.spi.PolicyHost;
import io.pagelab.spi.ReclaimPass;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** A FIFO for each bank, which records what the passes want and fails on request. */
final class SpyPolicy implements Function<PolicyHost, Policy> {
    final List<Integer> wanted = new ArrayList<>();

    Runnable onAdmit = () -> {};
    Runnable onReclaim = () -> {};
    Runnable onEvicted = () -> {};

    static void fail() {
        throw new IllegalStateException("the policy is broken");
    }

    @Override
    public Policy apply(PolicyHost host) {
        var fifo = new Fifo(host);
        return new Policy() {
            @Override
            public boolean admit(int frame, int shadow) {
                onAdmit.run();
                return fifo.admit(frame, shadow);
            }

            @Override
            public boolean reclaim(ReclaimPass pass) {
                wanted.add(pass.wanted());
                onReclaim.run();
                return fifo.reclaim(pass);
            }

            @Override
            public int evicted(int frame) {
                onEvicted.run();
                return NO_SHADOW;
            }
        };
    }
}
