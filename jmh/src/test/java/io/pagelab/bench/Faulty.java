package io.pagelab.bench;

import io.pagelab.bench.cache.Accessor;
import io.pagelab.bench.cache.Cache;
import io.pagelab.bench.cache.CacheSettings;
import io.pagelab.bench.cache.Implementation;
import java.io.IOException;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/** Caches that work with one thread and break, each in its own way, once two use them at the same time. */
public abstract class Faulty implements Implementation, Cache {
    private final AtomicInteger accessors = new AtomicInteger();
    long[] words = {};
    volatile boolean broken;

    public static final class Corrupting extends Faulty {
        @Override
        long read(int page) {
            return words[broken ? (page + 1) % words.length : page];
        }
    }

    public static final class Faulting extends Faulty {
        @Override
        public long faults() {
            return broken ? 7 : 0;
        }
    }

    public static final class Dying extends Faulty {
        @Override
        long read(int page) {
            if (broken) {
                Runtime.getRuntime().halt(42);
            }
            return words[page];
        }
    }

    public static final class Throwing extends Faulty {
        @Override
        long read(int page) throws IOException {
            if (broken && Thread.currentThread().getName().contains("jmh-worker")) {
                throw new IOException("the disk is gone");
            }
            return words[page];
        }
    }

    public static final class Hanging extends Faulty {
        @Override
        long read(int page) {
            while (broken) {
                LockSupport.park();
            }
            return words[page];
        }
    }

    long read(int page) throws IOException {
        return words[page];
    }

    @Override
    public String name() {
        return getClass().getSimpleName().toLowerCase(Locale.ROOT);
    }

    @Override
    public Cache open(CacheSettings settings) {
        words = new long[settings.pages()];
        return this;
    }

    @Override
    public Accessor newAccessor() {
        if (accessors.incrementAndGet() > 1) {
            broken = true;
        }
        return new Accessor() {
            @Override
            public long read(long address) throws IOException {
                return Faulty.this.read((int) (address / CacheSettings.PAGE_SIZE));
            }

            @Override
            public void write(long address, long value) {
                words[(int) (address / CacheSettings.PAGE_SIZE)] = value;
            }

            @Override
            public long copyPage(long address) throws IOException {
                return read(address);
            }

            @Override
            public void close() {
                accessors.decrementAndGet();
            }
        };
    }

    @Override
    public long faults() {
        return 0;
    }

    @Override
    public void close() {}
}
