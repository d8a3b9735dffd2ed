package io.pagelab.shootdown;

import io.pagelab.memory.Patience;
import java.time.Duration;
import java.util.Collection;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * One pool's waits for the users of a space. There is no interrupt to send, so a thread is notified by finding the
 * generation advanced when its next access begins. Any thread may call any method, from outside a {@link Section}.
 *
 * <p>Accesses validate themselves in every mode. So a wait may end early, at its limit or because the pool is closing,
 * and nobody reads a wrong byte for it.
 */
public final class Shootdowns {
    /** An access takes less, so most waits end without allocating. */
    private static final int SPINS = 128;

    /**
     * Since the pool opened.
     *
     * @param waits the users that were found in the middle of an access
     * @param skips those that were between accesses, or had caught up already
     * @param timeouts the waits that were given up at the limit
     * @param waitedNanos real time, summed over threads
     */
    public record Counts(long shootdowns, long waits, long skips, long timeouts, long waitedNanos) {}

    private final int framesPerShootdown;
    private final long limitNanos;

    /** Null in lazy mode. */
    private final @Nullable Row rows;

    private final AtomicLong shootdowns = new AtomicLong();
    private final AtomicLong waits = new AtomicLong();
    private final AtomicLong skips = new AtomicLong();
    private final AtomicLong timeouts = new AtomicLong();
    private final AtomicLong waitedNanos = new AtomicLong();
    private volatile boolean closing;

    /** {@code limit} is how long to wait for one thread. */
    public Shootdowns(TlbSettings settings, Duration limit) {
        this.framesPerShootdown = settings.framesPerShootdown();
        this.limitNanos = limit.toNanos();
        this.rows = framesPerShootdown == 0 ? null : new Row();
    }

    /** Null in lazy mode. */
    public @Nullable Section newSection() {
        Row row = rows;
        for (int first = 0; row != null; first += Row.SECTIONS) {
            int place = row.take();
            if (place != Row.FULL) {
                return new Section(row, first + place);
            }
            row = row.nextOrNew();
        }
        return null;
    }

    /** How many freed frames may share a shootdown; 0 in lazy mode. */
    public int framesPerShootdown() {
        return framesPerShootdown;
    }

    /**
     * Returns once each of {@code users} is lazy, is in another space or has reached {@code generation}, which the caller
     * has just given to their space. In lazy mode it does nothing.
     */
    public void await(Users users, long generation) {
        if (rows == null) {
            return;
        }
        shootdowns.incrementAndGet();
        Row row = rows;
        for (Users word = users; word != null && row != null; word = word.next(), row = row.next()) {
            int skipped = 0;
            for (long bits = word.bits(); bits != 0; bits &= bits - 1) {
                int place = Long.numberOfTrailingZeros(bits);
                if (isBehind(word, row, place, generation)) {
                    waitFor(word, row, place, generation);
                } else {
                    skipped++;
                }
            }
            if (skipped > 0) {
                skips.addAndGet(skipped);
            }
        }
    }

    /** While this is set, nobody waits. */
    public void setClosing(boolean closing) {
        this.closing = closing;
    }

    public Counts counts() {
        return new Counts(shootdowns.get(), waits.get(), skips.get(), timeouts.get(), waitedNanos.get());
    }

    /** For a quiet pool: throws unless every handle is lazy, and each member of these sets is open and in no other. */
    public void checkInvariants(Collection<Users> ofEachSpace) {
        Collection<Users> words = ofEachSpace;
        for (Row row = rows; row != null; row = row.next()) {
            for (int place = 0; place < Row.SECTIONS; place++) {
                require(row.state(place) == Section.LAZY, "a handle has not left its access section");
            }
            long unseen = row.taken();
            for (Users word : words) {
                require((word.bits() & ~unseen) == 0, "a space counts a user that is closed, or is in another");
                unseen &= ~word.bits();
            }
            words = words.stream().map(Users::next).filter(Objects::nonNull).toList();
        }
    }

    private void waitFor(Users word, Row row, int place, long generation) {
        waits.incrementAndGet();
        long start = System.nanoTime();
        Patience patience = null;
        for (long tries = 0; isBehind(word, row, place, generation) && !closing; tries++) {
            if (tries < SPINS) {
                Thread.onSpinWait();
                continue;
            }
            patience = patience == null ? new Patience(limitNanos) : patience;
            if (!patience.giveWay()) {
                timeouts.incrementAndGet();
                break;
            }
        }
        waitedNanos.addAndGet(System.nanoTime() - start);
    }

    /** A thread that has moved on shows another space's generation, which may stay below ours for ever. */
    private static boolean isBehind(Users word, Row row, int place, long generation) {
        return row.state(place) < generation && (word.bits() & Users.bit(place)) != 0;
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalStateException("broken invariant: " + otherwise);
        }
    }
}
