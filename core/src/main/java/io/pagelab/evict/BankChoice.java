package io.pagelab.evict;

import io.pagelab.frame.Bank;
import io.pagelab.frame.Frames;
import io.pagelab.space.Mapping;

/** Which banks a fault may have its frame from. Any thread may call any method, with its own {@link Scan}. */
record BankChoice(Frames frames, FaultRules rules) {
    /** The scan of the bank to try first. */
    Scan place(Mapping mapping, Scan home) {
        if (frames.bankCount() == 1) {
            return home;
        }
        int length = mapping.framesPerPage();
        Bank bank = rules.place(frames.topFor(mapping.pageSize() / length), home.worker(), length);
        return suits(bank, length) ? home.in(bank) : home;
    }

    /** Folios stay in the top tier. */
    private static boolean suits(Bank bank, int length) {
        return length == 1 || (bank.tier() == 0 && bank.count() >= length);
    }

    /** Whether a fault that began with {@code scan} may turn to {@code bank}. */
    boolean isOpenTo(Scan scan, Bank bank, int length) {
        return bank.pageShift() == scan.bank().pageShift()
                && suits(bank, length)
                && rules.permits(bank, scan.worker(), length);
    }
}
