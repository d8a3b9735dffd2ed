package io.pagelab.bench.cache;

import io.pagelab.memory.NativeMemory;

/** One native segment with no translation, locking or eviction: the speed that no pool can pass. */
public final class RawImplementation implements Implementation {
    public static final String NAME = "raw";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public boolean limitsMemory() {
        return false;
    }

    /** The memory comes from where the pool's frames do, and so gets the same huge-page advice. */
    @Override
    public Cache open(CacheSettings settings) {
        var memory = new NativeMemory();
        return new SegmentCache(memory.pages(settings.bytes()), memory::close);
    }
}
