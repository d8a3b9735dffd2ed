package io.pagelab.space;

import io.pagelab.shootdown.Shootdowns;
import io.pagelab.table.Entries;
import io.pagelab.table.Tables;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * A pool's {@link Space spaces}, and what they have in common: the tables, the regions' ids, the watcher, and whether
 * the pool is open. Any thread may call any method. Only adding and removing a space or a region takes a lock.
 */
public final class Spaces {
    private enum State {
        OPEN,
        /** A close is saving dirty pages, and may still fail. */
        CLOSING,
        CLOSED
    }

    /** Makes a region, given its id and how many the pool mapped before it. */
    interface Maker {
        Mapping make(int id, long serial);
    }

    private final Tables tables;
    private final int depth;
    private final int pageShift;
    private final Shootdowns shootdowns;
    private final Set<Space> open = new ConcurrentSkipListSet<>(Comparator.comparingLong(Space::serial));
    private final Space home;

    private final Lock registry = new ReentrantLock();
    private final BitSet usedIds = new BitSet();
    private long everMapped;
    private long everOpened;
    private volatile @Nullable Space global;

    /** Replaced, never changed. */
    private volatile @Nullable Mapping[] byId = new Mapping[0];

    private volatile State state = State.OPEN;
    private final AtomicReference<@Nullable Watcher> watcher = new AtomicReference<>();

    public Spaces(Tables tables, int depth, int pageShift, Shootdowns shootdowns) {
        this.tables = tables;
        this.depth = depth;
        this.pageShift = pageShift;
        this.shootdowns = shootdowns;
        this.home = add(false);
    }

    public Tables tables() {
        return tables;
    }

    public Shootdowns shootdowns() {
        return shootdowns;
    }

    public Entries entries() {
        return tables.entries();
    }

    /** Where the pool maps its own regions, files included. It lasts as long as the pool. */
    public Space home() {
        return home;
    }

    /** Holds the regions that every space has in common. It comes to be when first asked for. */
    public Space global() {
        registry.lock();
        try {
            Space known = global;
            if (known == null) {
                known = add(true);
                global = known;
            }
            return known;
        } finally {
            registry.unlock();
        }
    }

    public Space newSpace() {
        return add(false);
    }

    /** Oldest first. */
    public List<Space> all() {
        return List.copyOf(open);
    }

    /** Of every space. After {@link #beginClose}, the list can only shrink. */
    public List<Mapping> mappings() {
        return open.stream().flatMap(space -> space.mappings().stream()).toList();
    }

    /** Fails every optimistic access that is under way in any space. */
    public void advanceGenerations() {
        open.forEach(Space::advanceGeneration);
    }

    /** Whoever is to be told of each access, if anybody. */
    public @Nullable Watcher watcher() {
        return watcher.get();
    }

    /**
     * Puts {@code next} in the place of {@code present}, or returns false if that is not the watcher. Being watched takes
     * away the right to the hit path: the watcher is written before the generation, and a TLB reads them the other way
     * round. Otherwise a handle could adopt the new generation and go on unwatched (WatchVersusHitStress).
     */
    public boolean replaceWatcher(@Nullable Watcher present, @Nullable Watcher next) {
        boolean replaced = watcher.compareAndSet(present, next);
        if (replaced) {
            advanceGenerations();
        }
        return replaced;
    }

    /** The region with this id, for a caller that holds one of its frames. */
    public Mapping mapping(int id) {
        Mapping mapping = findMapping(id);
        if (mapping == null) {
            requireOpen();
        }
        return Objects.requireNonNull(mapping);
    }

    /** The region that has this id now, if any. */
    public @Nullable Mapping findMapping(int id) {
        @Nullable Mapping[] mappings = byId;
        return id < mappings.length ? mappings[id] : null;
    }

    /** Revokes everything. One thread at a time may call this, then {@link #cancelClose} or {@link #finishClose}. */
    public void beginClose() {
        checkThread();
        state = State.CLOSING;
        shootdowns.setClosing(true);
        advanceGenerations();
    }

    public void cancelClose() {
        shootdowns.setClosing(false);
        state = State.OPEN;
    }

    public void finishClose() {
        state = State.CLOSED;
    }

    /** Lets go of a closed pool's regions, and so of the user's stores, since this object may be kept. */
    public void forgetMappings() {
        open.forEach(Space::forgetMappings);
        registry.lock();
        try {
            byId = new Mapping[0];
        } finally {
            registry.unlock();
        }
    }

    public boolean isClosed() {
        return state == State.CLOSED;
    }

    /** Keeps other threads out of a confined pool. A handle meets this when it first fills its TLB, before any hit. */
    public void checkThread() {
        tables.checkThread();
    }

    public void requireOpen() {
        checkThread();
        State now = state;
        if (now != State.OPEN) {
            throw new IllegalStateException(now == State.CLOSED ? "the pool is closed" : "the pool is closing");
        }
    }

    /** Of the pool's own pages, in which addresses are counted. */
    public int pageShift() {
        return pageShift;
    }

    Mapping register(Maker maker) {
        registry.lock();
        try {
            Mapping mapping = maker.make(usedIds.nextClearBit(0), everMapped);
            everMapped++;
            publish(mapping.id(), mapping);
            return mapping;
        } finally {
            registry.unlock();
        }
    }

    void unregister(Mapping mapping) {
        registry.lock();
        try {
            publish(mapping.id(), null);
        } finally {
            registry.unlock();
        }
    }

    void remove(Space space) {
        open.remove(space);
    }

    private Space add(boolean isGlobal) {
        registry.lock();
        try {
            requireOpen();
            var space = new Space(this, everOpened++, depth, isGlobal);
            open.add(space);
            return space;
        } finally {
            registry.unlock();
        }
    }

    private void publish(int id, @Nullable Mapping mapping) {
        @Nullable Mapping[] mappings = Arrays.copyOf(byId, Math.max(byId.length, id + 1));
        mappings[id] = mapping;
        usedIds.set(id, mapping != null);
        byId = mappings;
    }
}
