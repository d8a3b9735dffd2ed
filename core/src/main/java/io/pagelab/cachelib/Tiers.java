package io.pagelab.cachelib;

import io.pagelab.frame.Bank;
import java.util.List;

/** Finds the way among the banks that a {@link Layout} has cut. */
record Tiers(List<Bank> banks, int classes) {
    int classOf(Bank bank) {
        return bank.index() % classes;
    }

    boolean isBottom(Bank bank) {
        return bank.index() + classes >= banks.size();
    }

    Bank above(Bank bank) {
        return banks.get(bank.index() - classes);
    }

    Bank below(Bank bank) {
        return banks.get(bank.index() + classes);
    }

    boolean hasFreeBelow(Bank bank) {
        for (int index = bank.index() + classes; index < banks.size(); index += classes) {
            if (banks.get(index).freeList().size() > 0) {
                return true;
            }
        }
        return false;
    }

    Bank bottomOf(Bank bank) {
        return banks.get(banks.size() - classes + classOf(bank));
    }
}
