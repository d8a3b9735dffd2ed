package io.pagelab.bench.muninn;

import static io.pagelab.bench.cache.CacheSettings.PAGE_SIZE;

import io.pagelab.bench.cache.Accessor;
import io.pagelab.bench.cache.Cache;
import io.pagelab.bench.cache.CacheSettings;
import java.io.IOException;
import java.lang.reflect.Proxy;
import org.neo4j.internal.unsafe.UnsafeUtil;
import org.neo4j.io.mem.MemoryAllocator;
import org.neo4j.io.pagecache.PagedFile;
import org.neo4j.io.pagecache.impl.muninn.MuninnPageCache;
import org.neo4j.io.pagecache.impl.muninn.StoreFile;
import org.neo4j.memory.EmptyMemoryTracker;
import org.neo4j.scheduler.JobHandle;
import org.neo4j.scheduler.JobScheduler;
import org.neo4j.util.Preconditions;

/** Muninn over one file, with its background evictor running and no tracing. */
final class MuninnCache implements Cache {
    private static final long METADATA_PER_FRAME =
            MuninnPageCache.memoryRequiredForPages(1) - MuninnPageCache.PAGE_SIZE;

    private static final int MOST_PAGES_AT_ONCE = 32;

    /** A scan holds the frames of one read together, so they must be few of all. */
    private static final int FRAMES_PER_PAGE_AT_ONCE = 32;

    private final ReadCountingFileSystem fileSystem = new ReadCountingFileSystem();
    private final MuninnPageCache cache;
    private final PagedFile file;
    private final int pagesAtOnce;

    MuninnCache(CacheSettings settings) throws IOException {
        pagesAtOnce = settings.frames() >= settings.pages()
                ? 1
                : Math.clamp(settings.frames() / FRAMES_PER_PAGE_AT_ONCE, 1, MOST_PAGES_AT_ONCE);
        StoreFile data = new StoreFile(settings.createDataFile());
        MemoryAllocator memory = MemoryAllocator.createAllocator(
                settings.frames() * (PAGE_SIZE + METADATA_PER_FRAME), EmptyMemoryTracker.INSTANCE);
        cache = new MuninnPageCache(
                fileSystem,
                threadPerJob(),
                MuninnPageCache.config(memory).pageSize(PAGE_SIZE).reservedPageBytes(0));
        Preconditions.checkState(
                cache.maxCachedPages() == settings.frames(), "Muninn did not take the frames that it was given");
        Preconditions.checkState(
                UnsafeUtil.unsafeByteBufferAccessAvailable(),
                "Muninn lacks its JVM flags and would copy every page twice");
        file = cache.map(data, PAGE_SIZE, "benchmark");
        // Spares the flush at the end.
        file.setDeleteOnClose(true);
    }

    @Override
    public Accessor newAccessor() throws IOException {
        return new CursorAccessor(file, pagesAtOnce);
    }

    @Override
    public long faults() {
        return fileSystem.bytesRead() / PAGE_SIZE;
    }

    @Override
    public void close() {
        file.close();
        cache.close();
    }

    /** Neo4j's scheduler lives in its kernel. Muninn needs one of its many methods, to start the evictor. */
    private static JobScheduler threadPerJob() {
        return (JobScheduler) Proxy.newProxyInstance(
                JobScheduler.class.getClassLoader(), new Class<?>[] {JobScheduler.class}, (_, method, arguments) -> {
                    if (method.getName().equals("schedule")
                            && arguments[arguments.length - 1] instanceof Runnable job) {
                        Thread.ofPlatform().name("muninn-evictor").daemon().start(job);
                        return JobHandle.EMPTY;
                    }
                    throw new UnsupportedOperationException(method.toString());
                });
    }
}
