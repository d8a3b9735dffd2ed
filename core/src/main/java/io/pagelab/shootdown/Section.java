package io.pagelab.shootdown;

import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/**
 * What one handle shows to {@link Shootdowns}: that it is lazy, or else the generation that its TLB has reached. It is
 * inside only while it reads a page or tries to get hold of one, and never waits there, so a shootdown cannot deadlock.
 * Sections do not nest: the first {@link #leave} counts. Only the handle's thread may call it.
 */
public final class Section {
    /** Above every generation, so that one comparison lets a shootdown pass both the lazy and the up to date. */
    static final long LAZY = Long.MAX_VALUE;

    private final Row row;
    private final int number;
    private final AtomicLongArray states;
    private final int index;
    private @Nullable Users joined;

    Section(Row row, int number) {
        this.row = row;
        this.number = number;
        this.states = row.states;
        this.index = Row.indexOf(number % Row.SECTIONS);
    }

    /** Begins an access to the space that has these users. The caller must read the space's generation next. */
    @SuppressWarnings("ReferenceEquality")
    public void enter(Users users, long generationSeen) {
        if (users != joined) {
            quit();
            users.add(number);
            joined = users;
        }
        // Pairs with the increment of the generation that precedes Shootdowns.await. Each side writes one word and
        // reads the other's, so with a release store both could miss, and a frame be reused under a read
        // (ShootdownStress).
        states.set(index, generationSeen);
    }

    /** Acknowledges every request up to {@code generation}, before the access uses a translation. */
    public void caughtUp(long generation) {
        states.setRelease(index, generation); // As in leave, for an access that went before.
    }

    public void leave() {
        // Pairs with the read in Shootdowns.isBehind: this thread's loads from a frame are done before the frame's next
        // owner stores to it (ShootdownStress).
        states.setRelease(index, LAZY);
    }

    /** Gives up the number. Call it once, from any thread, when the handle's thread is done with it. */
    public void close() {
        leave();
        quit();
        row.giveBack(number % Row.SECTIONS);
    }

    private void quit() {
        if (joined != null) {
            joined.remove(number);
            joined = null;
        }
    }
}
