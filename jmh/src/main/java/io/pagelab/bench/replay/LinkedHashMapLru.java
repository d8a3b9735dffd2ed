package io.pagelab.bench.replay;

import io.pagelab.replay.model.Counts;
import io.pagelab.replay.model.Memory;
import io.pagelab.replay.workload.PageSequence;
import java.util.LinkedHashMap;
import java.util.Map;

/** The peer: an access-ordered map from each resident page to whether it is dirty. A read that hits is one lookup. */
final class LinkedHashMapLru implements Memory {
    private static final float LOAD_FACTOR = 0.75f;

    private final Map<Integer, Boolean> dirtyByPage;
    private long faults;
    private long writeBacks;
    private long evictions;

    /** The map is sized so that it never has to grow. */
    LinkedHashMapLru(int pages, long frames) {
        int capacity = (int) Math.ceil((Math.min(pages, frames) + 1.0) / LOAD_FACTOR);
        dirtyByPage = new LinkedHashMap<>(capacity, LOAD_FACTOR, true) {
            @Override
            protected boolean removeEldestEntry(Map.Entry<Integer, Boolean> eldest) {
                if (size() <= frames) {
                    return false;
                }
                evictions++;
                writeBacks += eldest.getValue() ? 1 : 0;
                return true;
            }
        };
    }

    @Override
    public void replay(int[] batch) {
        for (int access : batch) {
            Integer page = PageSequence.page(access);
            if (PageSequence.isWrite(access)) {
                faults += dirtyByPage.put(page, true) == null ? 1 : 0;
            } else if (dirtyByPage.get(page) == null) {
                faults++;
                dirtyByPage.put(page, false);
            }
        }
    }

    @Override
    public Counts counts() {
        return new Counts(faults, writeBacks, evictions);
    }
}
