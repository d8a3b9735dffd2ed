package io.pagelab.testing;

import static io.pagelab.testing.Pools.PAGE;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.AddressSpace;
import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolStatistics;
import io.pagelab.Protection;
import io.pagelab.Region;
import java.nio.LongBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * As {@link Model}, for address spaces. Four threads write the {@link Trunk trunks} of one space and fork it. Each keeps
 * a few children, which it forks, protects, unmaps and closes in turn, and compares with their {@link Mirror mirrors}. So
 * every thread's spaces share frames and swap slots with every other's. All of them map one file and one global region.
 */
public final class SpacesModel {
    public static final int FRAMES = 96;
    static final int THREADS = 4;

    private static final int OPERATIONS = Integer.getInteger("pagelab.model.operations", 25_000) / 20;
    private static final long SEED = Long.getLong("pagelab.model.seed", 1);
    private static final int ANONYMOUS_BYTES = 3 * FRAMES * PAGE;
    private static final int FILE_BYTES = FRAMES * PAGE;
    private static final int SMALL_PAGES = 16;
    private static final int MOST_CHILDREN = 3;
    private static final int MOST_REGIONS = 6;

    /** A space that one thread has to itself. */
    private record Child(AddressSpace space, List<Mirror> mirrors) {}

    private final PagePool pool;
    private final Path file;
    private final int pageSize;
    private final Region global;
    private final long rootsOnly;
    private final AddressSpace parent;
    private final Region shared;
    private final List<Trunk> trunks;

    /** The file and the anonymous regions have pages of {@code pageSize} bytes. The pool has about {@link #FRAMES}. */
    public SpacesModel(PagePool pool, Path folder, int pageSize) {
        this.pool = pool;
        this.file = folder.resolve("data");
        this.pageSize = pageSize;
        this.global = pool.mapGlobal(SMALL_PAGES * PAGE);
        this.rootsOnly = pool.statistics().pageTableBytes();
        this.parent = pool.newSpace();
        // Nobody writes the second half, since no thread could tell when another had the trunk copy a page of it.
        try (Region source = pool.mapFile(file, 2 * FILE_BYTES, pageSize)) {
            this.shared = parent.mapShared(source, 0, FILE_BYTES);
            this.trunks = List.of(
                    new Trunk(parent.mapAnonymous(ANONYMOUS_BYTES, pageSize), 2 * OPERATIONS),
                    new Trunk(parent.mapPrivate(source, FILE_BYTES, FILE_BYTES), 2 * OPERATIONS));
        }
    }

    /** The space from which all others descend. */
    public AddressSpace parent() {
        return parent;
    }

    /** Returns the statistics for the threads' work, having closed every space. */
    public PoolStatistics check() {
        return check(OPERATIONS);
    }

    /** A quarter of {@link #check}, for a slow store. */
    public void checkBriefly() {
        check(OPERATIONS / 4);
    }

    private PoolStatistics check(int operations) {
        List<Actor> actors = IntStream.range(0, THREADS).mapToObj(Actor::new).toList();
        actors.stream()
                .map(actor -> Task.run(() -> actor.run(operations)))
                .toList()
                .forEach(Task::get);

        pool.checkInvariants();
        PoolStatistics statistics = pool.statistics();
        assertThat(statistics.refaults()).isGreaterThan(operations);
        assertThat(statistics.copiesOnWrite()).isPositive();
        try (Handle handle = pool.newHandle()) {
            trunks.forEach(trunk -> trunk.checkAll(handle));
            parent.close();
            actors.forEach(actor -> actor.closeChildren(handle));
            global.close();
            try (Region saved = pool.mapFile(file, FILE_BYTES, pageSize)) {
                actors.forEach(actor -> actor.mirrorOfFile(saved).checkAll(handle));
            }
        }
        pool.checkInvariants(); // With no region left, a frame that is not free has no owner.
        assertThat(pool.statistics().swappedPages()).isZero();
        assertThat(pool.statistics().pageTableBytes()).isEqualTo(rootsOnly);
        return statistics;
    }

    private final class Actor {
        private final int thread;
        private final SplittableRandom random;
        private final LongBuffer fileWords = LongBuffer.allocate(FILE_BYTES / pageSize);
        private final List<Mirror> everybodys;
        private final List<Child> children = new ArrayList<>();

        Actor(int thread) {
            this.thread = thread;
            this.random = new SplittableRandom(SEED * THREADS + thread);
            this.everybodys = List.of(
                    mirrorOfFile(shared), Mirror.ofCommon(global, thread, LongBuffer.allocate(SMALL_PAGES), false));
        }

        void run(int operations) {
            try (Handle handle = pool.newHandle()) {
                forkParent(handle);
                for (int i = 0; i < operations; i++) {
                    int choice = random.nextInt(1000);
                    if (choice < 400) {
                        onTrunk(handle, anyOf(trunks));
                    } else if (choice < 480) {
                        access(handle, anyOf(everybodys));
                    } else if (choice < 950) {
                        access(handle, anyOf(anyOf(children).mirrors));
                    } else if (choice < 984) {
                        reshape(handle, anyOf(children));
                    } else if (choice < 994) {
                        forkParent(handle);
                    } else {
                        fork(anyOf(children));
                    }
                    if (children.size() > MOST_CHILDREN) {
                        close(handle, children.remove(random.nextInt(children.size())));
                    }
                }
            }
        }

        Mirror mirrorOfFile(Region region) {
            return Mirror.ofCommon(region, thread, fileWords, false);
        }

        void closeChildren(Handle handle) {
            children.forEach(child -> close(handle, child));
        }

        private void onTrunk(Handle handle, Trunk trunk) {
            int page = anyPage(trunk.pages());
            int choice = random.nextInt(100);
            if (choice < 40) {
                trunk.check(handle, thread, page, Way.any(random));
            } else if (choice < 90) {
                trunk.write(handle, thread, page, Way.any(random));
            } else if (choice < 97) {
                trunk.writeUnderPin(handle, thread, Math.min(page, trunk.pages() - 2));
            } else if (choice < 99) {
                trunk.protectBriefly(page);
            } else {
                try (Region brief = parent.mapAnonymous(PAGE)) {
                    assertThat(handle.getAndAddLong(brief, 0, 1)).isZero();
                }
            }
        }

        private void access(Handle handle, Mirror mirror) {
            if (random.nextBoolean()) {
                mirror.check(handle, anyPage(mirror.pages()), Way.any(random));
            } else {
                mirror.write(handle, anyPage(mirror.pages()), Way.any(random), random.nextLong());
            }
        }

        private void reshape(Handle handle, Child child) {
            Mirror mirror = anyOf(child.mirrors);
            int from = anyPage(mirror.pages());
            int to = Math.min(from + random.nextInt(1, 4), mirror.pages());
            switch (random.nextInt(5)) {
                case 0 -> mirror.protect(from, to, Protection.READ_ONLY);
                case 1 -> mirror.protect(from, to, Protection.READ_WRITE);
                case 2 -> mirror.unmap(from, to);
                default -> child.mirrors.add(mapInto(child.space));
            }
            if (child.mirrors.size() > MOST_REGIONS) {
                child.mirrors.remove(mirror);
                if (random.nextBoolean()) {
                    mirror.region.close();
                } else {
                    mirror.region.discard();
                }
                mirror.checkGone(handle);
            }
        }

        private Mirror mapInto(AddressSpace space) {
            int first = anyPage(fileWords.capacity() - SMALL_PAGES);
            LongBuffer words = fileWords.slice(first, SMALL_PAGES);
            long offset = (long) first * pageSize;
            long size = (long) SMALL_PAGES * pageSize;
            return switch (random.nextInt(4)) {
                case 0 -> Mirror.ofOwn(space.mapAnonymous(size, pageSize), thread, new long[SMALL_PAGES][THREADS]);
                case 1 -> Mirror.ofCommon(space.mapShared(shared, offset, size), thread, words, false);
                default -> Mirror.ofCommon(space.mapPrivate(shared, offset, size), thread, words, true);
            };
        }

        private void forkParent(Handle handle) {
            List<int[]> before = trunks.stream().map(Trunk::completedWrites).toList();
            AddressSpace space = parent.fork();
            List<Mirror> mirrors = new ArrayList<>(List.of(everybodys.getFirst().forkedInto(space)));
            for (int index = 0; index < trunks.size(); index++) {
                mirrors.add(trunks.get(index).forkedInto(space, before.get(index), handle, thread));
            }
            children.add(new Child(space, mirrors));
        }

        private void fork(Child child) {
            AddressSpace space = child.space.fork();
            List<Mirror> mirrors = new ArrayList<>();
            child.mirrors.forEach(mirror -> mirrors.add(mirror.forkedInto(space)));
            children.add(new Child(space, mirrors));
        }

        /** A full check sweeps the shared frames out of the pool, so only one region gets it. */
        private void close(Handle handle, Child child) {
            anyOf(child.mirrors).checkAll(handle);
            child.space.close();
            child.mirrors.forEach(mirror -> mirror.checkGone(handle));
        }

        /** Half of the accesses go to a few hot pages, so that there are shared frames to race on as well as slots. */
        private int anyPage(int pages) {
            return random.nextInt(random.nextBoolean() ? pages : Math.min(pages, THREADS));
        }

        private <T> T anyOf(List<T> choices) {
            return choices.get(random.nextInt(choices.size()));
        }
    }
}
