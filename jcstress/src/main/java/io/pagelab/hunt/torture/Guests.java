package io.pagelab.hunt.torture;

import io.pagelab.AddressSpace;
import io.pagelab.Region;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** The regions and spaces that come and go while every thread uses them. Any thread may call any method. */
final class Guests {
    /** A space and views of its regions, or one region in a space that lasts. */
    record Guest(@Nullable AddressSpace space, List<View> views) {}

    private static final int SEATS = 3;

    private final Judge judge;
    private final AtomicReferenceArray<@Nullable Guest> seats = new AtomicReferenceArray<>(SEATS);

    /** Those that a failure kept from closing. */
    private final Set<Guest> lingering = ConcurrentHashMap.newKeySet();

    /** Thousands of threads must not make thousands of forks at once. */
    private final Semaphore makers = new Semaphore(SEATS);

    Guests(Judge judge) {
        this.judge = judge;
    }

    @Nullable
    Guest any(Dice dice) {
        return seats.get(dice.below(SEATS));
    }

    /** Runs {@code maker}, unless enough others are at it. */
    void making(Runnable maker) {
        if (makers.tryAcquire()) {
            try {
                maker.run();
            } finally {
                makers.release();
            }
        }
    }

    /** Returns the guest that had the seat, which is now the caller's to {@link #dismiss}. */
    @Nullable
    Guest seat(Guest guest, Dice dice) {
        return seats.getAndSet(dice.below(SEATS), guest);
    }

    /** Closes it under whoever is still using it, or failing that, discards it. */
    void dismiss(Guest guest, boolean discards) {
        guest.views.forEach(view -> view.setLife(View.Life.CLOSING));
        if ((!discards && judge.call(() -> close(guest)) == Result.DONE)
                || judge.call(() -> discard(guest)) == Result.DONE) {
            guest.views.forEach(view -> view.setLife(View.Life.CLOSED));
        } else {
            lingering.add(guest);
        }
    }

    /** For the only thread that is left. It lets the pool's exceptions through, and can be called again. */
    void discardAll() {
        for (int seat = 0; seat < SEATS; seat++) {
            Guest guest = seats.getAndSet(seat, null);
            if (guest != null) {
                lingering.add(guest);
            }
        }
        for (Guest guest : List.copyOf(lingering)) {
            discard(guest);
            lingering.remove(guest);
        }
    }

    private static void close(Guest guest) {
        if (guest.space != null) {
            guest.space.close();
        } else {
            guest.views.forEach(view -> view.region().close());
        }
    }

    /** A fork has regions of which there is no view. */
    private static void discard(Guest guest) {
        guest.views.forEach(view -> view.region().discard());
        if (guest.space != null) {
            guest.space.regions().forEach(Region::discard);
        }
        close(guest);
    }
}
