package io.pagelab.bench.cache;

import static io.pagelab.bench.cache.CacheSettings.PAGE_SIZE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import com.github.benmanes.caffeine.cache.RemovalCause;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * Caffeine over one file, with write-back. A read takes no lock: a word is read whole, and an evicted array is never
 * reused. A write takes the page's monitor, which is far cheaper than {@code compute}.
 */
final class CaffeineCache implements Cache {
    private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

    private final FileChannel file;
    private final LongAdder loads = new LongAdder();
    private final LoadingCache<Integer, Page> pages;

    /** Caffeine only logs what a listener throws. */
    private volatile @Nullable IOException failedWrite;

    /** Its monitor guards the flags. */
    private static final class Page {
        final byte[] bytes = new byte[PAGE_SIZE];
        boolean dirty;
        boolean evicted;
    }

    CaffeineCache(CacheSettings settings) throws IOException {
        file = FileChannel.open(settings.createDataFile(), StandardOpenOption.READ, StandardOpenOption.WRITE);
        pages = Caffeine.newBuilder()
                .initialCapacity(settings.frames())
                .maximumSize(settings.frames())
                // Upkeep in the background would let the cache outgrow its frames.
                .executor(Runnable::run)
                .evictionListener(this::writeBack)
                .build(this::load);
    }

    @Override
    public Accessor newAccessor() {
        return new PageAccessor(pages, CacheSettings.newPageBuffer());
    }

    @Override
    public long faults() {
        return loads.sum();
    }

    @Override
    public void check() {
        IOException failure = failedWrite;
        if (failure != null) {
            throw new UncheckedIOException(failure);
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private Page load(int number) throws IOException {
        loads.increment();
        var page = new Page();
        for (var rest = ByteBuffer.wrap(page.bytes); rest.hasRemaining(); ) {
            if (file.read(rest, (long) number * PAGE_SIZE + rest.position()) < 0) {
                throw new EOFException("page " + number + " is past the end of the file");
            }
        }
        return page;
    }

    /** Runs inside the removal, so a load of the same page waits for it. */
    private void writeBack(@Nullable Integer number, @Nullable Page victim, RemovalCause cause) {
        Page page = requireNonNull(victim);
        synchronized (page) {
            page.evicted = true;
            if (!page.dirty) {
                return;
            }
        }
        try {
            for (var rest = ByteBuffer.wrap(page.bytes); rest.hasRemaining(); ) {
                file.write(rest, (long) requireNonNull(number) * PAGE_SIZE + rest.position());
            }
        } catch (IOException e) {
            failedWrite = e;
        }
    }

    private record PageAccessor(LoadingCache<Integer, Page> pages, MemorySegment buffer) implements Accessor {
        @Override
        public long read(long address) {
            return (long) WORD.get(pageAt(address).bytes, CacheSettings.offsetInPage(address));
        }

        @Override
        public void write(long address, long value) {
            while (true) {
                Page page = pageAt(address);
                synchronized (page) {
                    if (!page.evicted) {
                        WORD.set(page.bytes, CacheSettings.offsetInPage(address), value);
                        page.dirty = true;
                        return;
                    }
                }
                Thread.onSpinWait();
            }
        }

        @Override
        public long copyPage(long address) {
            Page page = pageAt(address);
            synchronized (page) {
                MemorySegment.copy(page.bytes, 0, buffer, ValueLayout.JAVA_BYTE, 0, PAGE_SIZE);
            }
            return buffer.get(JAVA_LONG, CacheSettings.offsetInPage(address));
        }

        @Override
        public void close() {}

        private Page pageAt(long address) {
            return pages.get((int) (address / PAGE_SIZE));
        }
    }
}
