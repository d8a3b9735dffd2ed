package io.pagelab.hunt.scenario;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.Region;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One play of a story: its pool and disk, and what has happened. The story's thread opens it; any may use the rest. */
final class Stage {
    static final int FRAMES = 64;
    static final int PAGE_SIZE = 4096;

    /** Of a region that does not fit. */
    static final int PAGES = 3 * FRAMES;

    static final Duration FOR_EVER = Duration.ofHours(1);

    /** For a limit that a story means to reach. */
    static final Duration AT_ONCE = Duration.ofMillis(5);

    /** The pool broke the story's promise. */
    static final class Violation extends RuntimeException {
        private static final long serialVersionUID = 1;

        Violation(String message) {
            super(message);
        }
    }

    private final Design design;
    private final Path scratch;
    private final Disk disk = new Disk();
    private final List<String> events = new CopyOnWriteArrayList<>();
    private @Nullable PagePool pool;

    Stage(Design design, Path scratch) {
        this.design = design;
        this.scratch = scratch;
    }

    static long offset(long page) {
        return page * PAGE_SIZE;
    }

    static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new Violation(otherwise);
        }
    }

    /** Reads a page's first word. */
    static void requireWord(Handle handle, Region region, long page, long expected) {
        long word = handle.getLong(region, offset(page));
        require(word == expected, "page " + page + " reads " + word + ", not " + expected);
    }

    /** Whether the action throws that kind of exception. Any other passes through. */
    static boolean fails(Class<? extends RuntimeException> kind, Runnable action) {
        try {
            action.run();
            return false;
        } catch (RuntimeException failure) {
            if (kind.isInstance(failure)) {
                return true;
            }
            throw failure;
        }
    }

    PagePool open() {
        return open(builder -> builder);
    }

    /** Unless {@code changes} sets a limit, no wait in the pool ends for lack of time. */
    PagePool open(UnaryOperator<PoolBuilder> changes) {
        PoolBuilder builder = PagePool.builder()
                .frames(FRAMES)
                .pageSize(PAGE_SIZE)
                .store("memory")
                .stallLimit(FOR_EVER)
                .latchLimit(FOR_EVER);
        design.settings().forEach(builder::set);
        pool = changes.apply(builder).open();
        return pool;
    }

    Disk disk() {
        return disk;
    }

    Region mapDisk(long pages) {
        return pool().map(disk, offset(pages));
    }

    Path file() {
        return scratch.resolve(design.policy() + "-" + design.reclaimer() + "-" + design.tlbMode());
    }

    /** Starts a thread with a handle of its own. */
    Actor start(String what, Consumer<Handle> work) {
        note("another thread starts " + what);
        Handle handle = pool().newHandle();
        return new Actor(what, () -> {
            try (handle) {
                work.accept(handle);
            }
        });
    }

    void note(String event) {
        events.add(event);
    }

    List<String> events() {
        return List.copyOf(events);
    }

    /** On a thread of its own, since a pool that has failed may never close. */
    Actor startClosing() {
        disk.heal();
        PagePool open = pool;
        return new Actor("closing the pool", open == null ? () -> {} : open::close);
    }

    private PagePool pool() {
        return Objects.requireNonNull(pool);
    }
}
