package io.pagelab.cachelib;

import io.pagelab.frame.Frames;
import io.pagelab.policy.OwnedLists;
import io.pagelab.spi.PolicyHost;

/** CacheLib's {@code MMLru}: one list, which pages enter at the head and go back to the head of when they are used. */
final class Lru implements LazyPolicy.Order {
    private static final int LIST = 0;

    private final PolicyHost host;
    private final Lot useful;
    private final OwnedLists lists;

    Lru(PolicyHost host, Lot useful) {
        this.host = host;
        this.useful = useful;
        this.lists = new OwnedLists(host, 1, _ -> LIST);
    }

    @Override
    public OwnedLists lists() {
        return lists;
    }

    @Override
    public int examine(boolean afterRefusal) {
        int tail = lists.coldest(LIST);
        if (tail == Frames.NONE) {
            return Frames.NONE;
        }
        if (host.clearReferenced(tail) && useful.wins()) {
            lists.addWarmest(LIST, tail);
            return Frames.NONE;
        }
        lists.remove(tail);
        return tail;
    }
}
