package io.pagelab.bench.count;

import com.sun.management.ThreadMXBean;
import io.pagelab.bench.cache.Accessor;
import io.pagelab.bench.cache.Cache;
import io.pagelab.bench.cache.CacheSettings;
import io.pagelab.bench.cache.PagelabImplementation;
import io.pagelab.bench.cache.Tuning;
import io.pagelab.config.PoolKeys;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.apache.commons.io.file.PathUtils;

/**
 * What the shipped pool allocates on the heap in one lap of a load, by the JVM's own count for the calling thread and the
 * pool's threads. Unlike JMH's figure, it holds nothing of the harness.
 */
public record Allocation(long operations, long faults, long bytes) {
    private static final int MOST_LAPS = 6;

    /** The lap that allocated least: compiled code may spare an object that the interpreter makes. */
    public static Allocation of(Load load, String store) throws IOException {
        ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
        Set<Long> earlier = LongStream.of(threads.getAllThreadIds()).boxed().collect(Collectors.toSet());
        Path folder = Files.createTempDirectory("pagelab-data-");
        var settings = new CacheSettings(
                load.dataPages(), load.frames(), PoolKeys.DEFAULT_POLICY, store, Tuning.DEFAULT, folder, null);
        try (Cache cache = new PagelabImplementation().open(settings);
                Accessor accessor = cache.newAccessor()) {
            lap(accessor, load);
            long[] ofPool = LongStream.of(threads.getAllThreadIds())
                    .filter(id -> !earlier.contains(id))
                    .toArray();
            Allocation least = new Allocation(0, 0, Long.MAX_VALUE);
            for (int number = 0; number < MOST_LAPS && least.bytes > 0; number++) {
                long faults = cache.faults();
                long[] before = threads.getThreadAllocatedBytes(ofPool);
                long own = threads.getCurrentThreadAllocatedBytes();
                lap(accessor, load);
                long bytes = threads.getCurrentThreadAllocatedBytes() - own;
                long[] after = threads.getThreadAllocatedBytes(ofPool);
                for (int index = 0; index < ofPool.length; index++) {
                    bytes += Math.max(0, after[index] - before[index]); // A thread that has ended has no count.
                }
                if (bytes < least.bytes) {
                    least = new Allocation(load.accesses(), cache.faults() - faults, bytes);
                }
            }
            return least;
        } finally {
            PathUtils.deleteDirectory(folder);
        }
    }

    private static void lap(Accessor accessor, Load load) throws IOException {
        for (int access = 0; access < load.accesses(); access++) {
            if (load.isWrite(access)) {
                accessor.write(load.address(access), access);
            } else {
                long _ = accessor.read(load.address(access));
            }
        }
    }
}
