package io.pagelab.stress.suite;

import io.pagelab.memory.Memory;
import java.lang.foreign.MemorySegment;

/** Memory that the collector takes back, since JCStress makes a pool for every sample and closes none. */
public final class HeapMemory extends Memory {
    @Override
    public MemorySegment pages(long bytes) {
        return MemorySegment.ofArray(new byte[Math.toIntExact(bytes)]);
    }

    @Override
    protected MemorySegment allocateWords(long bytes) {
        return MemorySegment.ofArray(new long[Math.toIntExact(Math.ceilDiv(bytes, Long.BYTES))]);
    }

    @Override
    public void close() {}
}
