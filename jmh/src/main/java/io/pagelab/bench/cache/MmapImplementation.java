package io.pagelab.bench.cache;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;
import java.nio.file.StandardOpenOption;

/** The whole file, mapped. The kernel translates and evicts, and a process cannot tell it how much to keep. */
public final class MmapImplementation implements Implementation {
    public static final String NAME = "mmap";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public boolean limitsMemory() {
        return false;
    }

    @Override
    public Cache open(CacheSettings settings) throws IOException {
        try (var file =
                FileChannel.open(settings.createDataFile(), StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            Arena arena = Arena.ofShared();
            return new SegmentCache(file.map(MapMode.READ_WRITE, 0, settings.bytes(), arena), arena::close);
        }
    }
}
