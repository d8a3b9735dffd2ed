package io.pagelab.evict;

import io.pagelab.frame.Bank;
import io.pagelab.frame.Frames;
import io.pagelab.spi.Policy;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.ObjLongConsumer;

/**
 * A policy for each bank. Methods take the pool's frame numbers, and pass on the bank's. Any thread may call any
 * method, under the rules of {@link Policy}.
 */
public final class Policies {
    private final Frames frames;
    private final PolicyView[] views;
    private final Policy[] policies;

    public Policies(Frames frames, Function<Bank, PolicyView> view, Function<PolicyView, Policy> policy) {
        this.frames = frames;
        this.views = frames.banks().stream().map(view).toArray(PolicyView[]::new);
        this.policies = Arrays.stream(views).map(policy).toArray(Policy[]::new);
    }

    public Policy of(Bank bank) {
        return policies[bank.index()];
    }

    public PolicyView viewOf(Bank bank) {
        return views[bank.index()];
    }

    public boolean admit(int frame, int shadow) {
        Bank bank = frames.bankOf(frame);
        return of(bank).admit(frame - bank.first(), shadow);
    }

    public int evicted(int frame) {
        Bank bank = frames.bankOf(frame);
        return of(bank).evicted(frame - bank.first());
    }

    public void unmapped(int frame) {
        Bank bank = frames.bankOf(frame);
        of(bank).unmapped(frame - bank.first());
    }

    /** The home bank's counters go by their own names, and the others' by their tier and frame size as well. */
    public void report(ObjLongConsumer<String> counters) {
        for (Bank bank : frames.banks()) {
            String prefix = bank.index() == 0
                    ? ""
                    : "tier" + bank.tier() + ".size" + bank.bytes().pageSize() + ".";
            of(bank).report((name, value) -> counters.accept(prefix + name, value));
        }
    }
}
