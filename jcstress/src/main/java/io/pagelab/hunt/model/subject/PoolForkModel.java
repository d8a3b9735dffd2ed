package io.pagelab.hunt.model.subject;

import io.pagelab.AddressSpace;
import io.pagelab.Region;
import java.util.Arrays;
import java.util.List;
import org.jetbrains.lincheck.datastructures.Operation;

/**
 * A parent, space 0, and its child, space 1. They start by sharing page 0, which holds 1, and lack page 1. No fork races
 * with them, since Lincheck takes its long loops for waits.
 */
@Model(
        name = "pool-fork",
        promise = "No write crosses a fork, and none is lost",
        shape = "2 frames, 2 spaces of 2 pages of 64 bytes, clock, demand, swap in memory",
        lockFree = false,
        specification = PoolForkModel.Sequential.class,
        interleavings = PoolSubject.INTERLEAVINGS,
        races = {
            "add(0,0) | add(1,0) | get(1,0)", // Both owners copy on write.
            "add(0,1); add(0,0) | get(1,1) | get(1,0)", // The shared frame is evicted under a copy.
            "add(0,1) add(1,1); get(0,0) | add(1,0) | add(0,0)" // Both owners fault on a shared swap slot.
        })
public final class PoolForkModel extends PoolSubject {
    private static final int SPACES = 2;
    private static final int PAGES = 2;

    private final List<Region> regions;

    public PoolForkModel() {
        AddressSpace parent = pool.newSpace();
        try (var handle = pool.newHandle()) {
            handle.putLong(parent.mapAnonymous(offset(PAGES)), 0, 1);
        }
        regions = List.of(parent.regions().getFirst(), parent.fork().regions().getFirst());
    }

    @Operation
    public long get(@Caller int thread, @Below(SPACES) int space, @Below(PAGES) int page) {
        return handle(thread).getLong(regions.get(space), offset(page));
    }

    @Operation
    public long add(@Caller int thread, @Below(SPACES) int space, @Below(PAGES) int page) {
        return handle(thread).getAndAddLong(regions.get(space), offset(page), 1);
    }

    @Override
    String contents() {
        long[][] counters = {{get(0, 0, 0), get(0, 0, 1)}, {get(0, 1, 0), get(0, 1, 1)}};
        return Arrays.deepToString(counters);
    }

    /** The same spaces as arrays. */
    public static final class Sequential {
        private final long[][] counters = {{1, 0}, {1, 0}};

        public long get(int thread, int space, int page) {
            return counters[space][page];
        }

        public long add(int thread, int space, int page) {
            return counters[space][page]++;
        }

        public String audit() {
            return Arrays.deepToString(counters);
        }
    }
}
