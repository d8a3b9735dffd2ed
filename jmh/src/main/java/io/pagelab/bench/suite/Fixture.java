package io.pagelab.bench.suite;

import static io.pagelab.bench.cache.CacheSettings.PAGE_SIZE;

import io.pagelab.bench.cache.Accessor;
import io.pagelab.bench.cache.Cache;
import io.pagelab.bench.cache.CacheSettings;
import io.pagelab.bench.cache.Implementation;
import io.pagelab.bench.cache.Tuning;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.file.PathUtils;
import org.jspecify.annotations.Nullable;

/**
 * The one filled cache of a JVM, shared by all who hold it. Any thread may acquire and close it; the last to close it
 * checks it. A holder outside JMH's trial so keeps filling and checking out of the iterations' counts.
 */
public final class Fixture implements Closeable {
    private static @Nullable Fixture shared;

    private final Variant variant;
    private final Keys keys;
    private final Path folder;
    private final Cache cache;
    private final long faultsWhenFilled;
    private int holders;

    private Fixture(Variant variant, Keys keys, Path folder, @Nullable Path sharedData) throws IOException {
        this.variant = variant;
        this.keys = keys;
        this.folder = folder;
        Tuning tuning = variant.tuning();
        int frames = CacheSettings.framesFor(keys.pages(), variant.resident()) + tuning.extraFrames();
        cache = Implementation.named(variant.impl())
                .orElseThrow(() -> new IllegalArgumentException(variant.impl() + " is not on the class path"))
                .open(new CacheSettings(
                        keys.pages(), frames, variant.policy(), variant.store(), tuning, folder, sharedData));
        try (Accessor accessor = cache.newAccessor()) {
            for (int page = 0; page < keys.pages(); page++) {
                long address = Keys.addressIn(page);
                // Writing to a shared file would leave the kernel gigabytes to write back while the rows are timed.
                if (sharedData == null || !belongsAt(address, accessor.read(address))) {
                    accessor.write(address, valueFor(address, 0));
                }
            }
        }
        faultsWhenFilled = cache.faults();
        check();
    }

    /** Writes a data file that is filled already, a page at a time as a cache would. */
    public static void writeData(Path file, int pages) throws IOException {
        try (OutputStream out = Files.newOutputStream(file)) {
            ByteBuffer bytes = ByteBuffer.allocate(PAGE_SIZE).order(ByteOrder.LITTLE_ENDIAN);
            for (int page = 0; page < pages; page++) {
                if (Thread.currentThread().isInterrupted()) {
                    throw new InterruptedIOException("stopped");
                }
                long address = Keys.addressIn(page);
                int offset = CacheSettings.offsetInPage(address);
                out.write(bytes.putLong(offset, valueFor(address, 0)).array());
                bytes.putLong(offset, 0);
            }
        }
    }

    /**
     * The fixture that is already open, whatever its tuning, or else a new one over these keys.
     *
     * @param sharedData from {@link #writeData}; null for a file of its own
     */
    public static synchronized Fixture acquire(Variant variant, Supplier<Keys> keys, @Nullable Path sharedData)
            throws IOException {
        if (shared == null) {
            shared = inNewFolder(variant, keys.get(), sharedData);
        } else if (!shared.variant.asParameters().equals(variant.asParameters())) {
            throw new IllegalStateException(shared.variant + " is still open");
        }
        shared.holders++;
        return shared;
    }

    private static Fixture inNewFolder(Variant variant, Keys keys, @Nullable Path sharedData) throws IOException {
        Path folder = Files.createTempDirectory("pagelab-data-");
        try {
            return new Fixture(variant, keys, folder, sharedData);
        } catch (IOException | RuntimeException e) {
            FileUtils.deleteQuietly(folder.toFile());
            throw e;
        }
    }

    static synchronized Fixture current() {
        if (shared == null) {
            throw new IllegalStateException("no fixture is open");
        }
        return shared;
    }

    /** Every value that is ever written names its address in its upper half, and is never zero. */
    static long valueFor(long address, int sequence) {
        return ~address << Integer.SIZE | sequence;
    }

    private static boolean belongsAt(long address, long value) {
        return value == valueFor(address, (int) value);
    }

    Keys keys() {
        return keys;
    }

    Cache cache() {
        return cache;
    }

    /** Throws if a page reads wrong, or if one faulted that had to stay resident. Call it between trials. */
    public void check() throws IOException {
        try (Accessor accessor = cache.newAccessor()) {
            for (int page = 0; page < keys.pages(); page++) {
                long address = Keys.addressIn(page);
                long value = accessor.read(address);
                if (!belongsAt(address, value)) {
                    throw new IllegalStateException(
                            "wrong data: page %d read 0x%016x, which was never written there".formatted(page, value));
                }
            }
        }
        cache.check();
        long faults = cache.faults() - faultsWhenFilled;
        if (variant.resident() == CacheSettings.ALL_RESIDENT && faults != 0) {
            throw new IllegalStateException(faults + " faults although every page fits in memory");
        }
    }

    @Override
    public void close() throws IOException {
        synchronized (Fixture.class) {
            if (--holders > 0) {
                return;
            }
            shared = null;
        }
        try (cache) {
            check();
        } finally {
            PathUtils.deleteDirectory(folder);
        }
    }
}
