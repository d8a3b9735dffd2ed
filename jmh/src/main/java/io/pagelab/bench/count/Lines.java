package io.pagelab.bench.count;

import java.lang.foreign.MemorySegment;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Which cores hold each cache line, if their caches never run out of room. A write is <em>shared</em> when another core
 * holds the line, which that core then loses. An object counts as one line. For one thread, which plays every core.
 */
public final class Lines {
    public static final int MOST_CORES = Long.SIZE;

    private static final int LINE_BYTES = 64;

    /** A line's writer is looked up at this many shared writes, which spares most lines the walk of the stack. */
    private static final int WRITES_TO_BE_NAMED = 16;

    private static final class Line {
        long holders;
        long sharedWrites;
        String writer = "";
    }

    private final IdentityHashMap<Object, Map<Long, Line>> onHeap = new IdentityHashMap<>();
    private final Map<Long, Line> offHeap = new HashMap<>();
    private Line busiest = new Line();
    private long core = 1;
    private long sharedWrites;
    private boolean counting;

    /** The accesses that follow are those of core {@code number}. */
    public void runOn(int number) {
        core = 1L << Objects.checkIndex(number, MOST_CORES);
    }

    /** Until now, accesses only filled the caches. */
    public void startCounting() {
        counting = true;
    }

    public long sharedWrites() {
        return sharedWrites;
    }

    public long sharedWritesOfBusiestLine() {
        return busiest.sharedWrites;
    }

    /** A class that writes the busiest line; empty if that is hardly written. */
    public String busiestWriter() {
        return busiest.writer;
    }

    int coreNumber() {
        return Long.numberOfTrailingZeros(core);
    }

    void read(Object target, long position) {
        lineAt(target, position).holders |= core;
    }

    void write(Object target, long position) {
        Line line = lineAt(target, position);
        if (counting && (line.holders & ~core) != 0) {
            sharedWrites++;
            if (++line.sharedWrites == WRITES_TO_BE_NAMED) {
                line.writer = caller();
            }
            if (line.sharedWrites > busiest.sharedWrites) {
                busiest = line;
            }
        }
        line.holders = core;
    }

    private Line lineAt(Object target, long position) {
        if (target instanceof MemorySegment segment) {
            Map<Long, Line> lines = segment.heapBase().map(this::linesOf).orElse(offHeap);
            return lines.computeIfAbsent((segment.address() + position) / LINE_BYTES, _ -> new Line());
        }
        int elementBytes = switch (target) {
            case long[] _, double[] _, AtomicLongArray _ -> Long.BYTES;
            case byte[] _, boolean[] _ -> Byte.BYTES;
            default -> Integer.BYTES;
        };
        return linesOf(target).computeIfAbsent(position * elementBytes / LINE_BYTES, _ -> new Line());
    }

    private Map<Long, Line> linesOf(Object object) {
        return onHeap.computeIfAbsent(object, _ -> new HashMap<>());
    }

    /** The classes of {@code memory} only pass on the accesses of others. */
    private static String caller() {
        return StackWalker.getInstance()
                .walk(frames -> frames.map(StackWalker.StackFrame::getClassName)
                        .filter(name -> !name.matches("io\\.pagelab\\.(memory|bench\\.count)\\..*"))
                        .findFirst())
                .map(name -> name.substring(name.lastIndexOf('.') + 1).replace('$', '.'))
                .orElse("");
    }
}
