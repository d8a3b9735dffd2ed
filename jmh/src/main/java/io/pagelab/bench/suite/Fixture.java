package io.pagelab.bench.suite;

import io.pagelab.bench.cache.Accessor;
import io.pagelab.bench.cache.Cache;
import io.pagelab.bench.cache.CacheSettings;
import io.pagelab.bench.cache.Implementation;
import io.pagelab.bench.cache.Tuning;
import java.io.Closeable;
import java.io.IOException;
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

    private Fixture(Variant variant, Keys keys, Path folder) throws IOException {
        this.variant = variant;
        this.keys = keys;
        this.folder = folder;
        Tuning tuning = variant.tuning();
        int frames = CacheSettings.framesFor(keys.pages(), variant.resident()) + tuning.extraFrames();
        cache = Implementation.named(variant.impl())
                .orElseThrow(() -> new IllegalArgumentException(variant.impl() + " is not on the class path"))
                .open(new CacheSettings(keys.pages(), frames, variant.policy(), variant.store(), tuning, folder));
        try (Accessor accessor = cache.newAccessor()) {
            for (int page = 0; page < keys.pages(); page++) {
                int address = Keys.addressIn(page);
                accessor.write(address, valueFor(address, 0));
            }
        }
        faultsWhenFilled = cache.faults();
        check();
    }

    /** The fixture that is already open, whatever its tuning, or else a new one over these keys. */
    public static synchronized Fixture acquire(Variant variant, Supplier<Keys> keys) throws IOException {
        if (shared == null) {
            shared = inNewFolder(variant, keys.get());
        } else if (!shared.variant.asParameters().equals(variant.asParameters())) {
            throw new IllegalStateException(shared.variant + " is still open");
        }
        shared.holders++;
        return shared;
    }

    private static Fixture inNewFolder(Variant variant, Keys keys) throws IOException {
        Path folder = Files.createTempDirectory("pagelab-data-");
        try {
            return new Fixture(variant, keys, folder);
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
    static long valueFor(int address, int sequence) {
        return (long) ~address << Integer.SIZE | sequence;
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
                int address = Keys.addressIn(page);
                long value = accessor.read(address);
                if (value != valueFor(address, (int) value)) {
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
