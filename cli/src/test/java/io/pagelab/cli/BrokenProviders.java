package io.pagelab.cli;

import io.pagelab.spi.Policy;
import io.pagelab.spi.PolicyHost;
import io.pagelab.spi.PolicyProvider;
import io.pagelab.spi.ReclaimPass;
import io.pagelab.spi.Store;
import io.pagelab.spi.StoreProvider;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The mistakes of a first plugin. Each is found only through a jar whose service file names it. */
public final class BrokenProviders {
    private BrokenProviders() {}

    /** A policy that never offers a victim. */
    public static class Lazy implements PolicyProvider, Policy {
        @Override
        public String name() {
            return "mine";
        }

        @Override
        public Policy create(PolicyHost host) {
            return this;
        }

        @Override
        public boolean admit(int frame, int shadow) {
            return false;
        }

        @Override
        public boolean reclaim(ReclaimPass pass) {
            return true;
        }
    }

    public static final class GivesUpAfterOne extends Lazy {
        private boolean done;

        @Override
        public Policy create(PolicyHost host) {
            System.out.println("debugging");
            return new GivesUpAfterOne();
        }

        @Override
        public boolean reclaim(ReclaimPass pass) {
            done = done || pass.evict(0);
            return true;
        }
    }

    public static final class Throws extends Lazy {
        @Override
        public boolean reclaim(ReclaimPass pass) {
            throw new ArithmeticException("divided by zero");
        }
    }

    public static final class CannotCreate extends Lazy {
        @Override
        public Policy create(PolicyHost host) {
            throw new IllegalArgumentException("too few frames for me");
        }
    }

    public static final class CannotConstruct extends Lazy {
        public CannotConstruct() {
            throw new IllegalStateException("no licence file");
        }
    }

    public static final class NeedsAnArgument extends Lazy {
        public NeedsAnArgument(int size) {}
    }

    public static final class NamedClock extends Lazy {
        @Override
        public String name() {
            return "clock";
        }
    }

    public static final class NamedLru extends Lazy {
        @Override
        public String name() {
            return "lru";
        }
    }

    public static final class NamedWithAComma extends Lazy {
        @Override
        public String name() {
            return "a,b";
        }
    }

    /** A store that ignores all but the first write to each of its pages. */
    public static class Stale implements StoreProvider, Store {
        final Map<Long, byte[]> pages = new ConcurrentHashMap<>();

        @Override
        public String name() {
            return "mine";
        }

        @Override
        public Store open(int pageSize, Path folder) throws IOException {
            return this;
        }

        @Override
        public void read(long page, ByteBuffer into) {
            into.put(pages.get(page));
        }

        @Override
        public void write(long page, ByteBuffer from) throws IOException {
            byte[] bytes = new byte[from.remaining()];
            from.get(bytes);
            pages.putIfAbsent(page, bytes);
        }

        @Override
        public void sync() {}

        @Override
        public void close() {}
    }

    public static final class LosesTheLastByte extends Stale {
        @Override
        public void write(long page, ByteBuffer from) throws IOException {
            pages.remove(page);
            super.write(page, from);
            pages.get(page)[pages.get(page).length - 1] = 0;
        }
    }

    public static final class RefusesOnce extends Stale {
        private int writes;

        @Override
        public void write(long page, ByteBuffer from) throws IOException {
            if (++writes == 3) {
                throw new IOException("busy");
            }
            pages.remove(page);
            super.write(page, from);
        }
    }

    public static final class CannotOpen extends Stale {
        @Override
        public Store open(int pageSize, Path folder) throws IOException {
            throw new IOException("the device is absent");
        }
    }
}
