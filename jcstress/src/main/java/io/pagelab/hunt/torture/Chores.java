package io.pagelab.hunt.torture;

import io.pagelab.Advice;
import io.pagelab.Handle;
import io.pagelab.Region;
import java.util.List;
import java.util.stream.IntStream;

/** What a thread does to the pool as a whole, rightly and wrongly. For the thread that owns the handle. */
final class Chores {
    private static final int PURGEABLE_PAGES = 4;

    private final Stage stage;
    private final Judge judge;
    private final Handle handle;
    private final Dice dice;

    Chores(Stage stage, Handle handle, Dice dice) {
        this.stage = stage;
        this.judge = new Judge(stage);
        this.handle = handle;
        this.dice = dice;
    }

    /** Through {@code view} if that reaches the file. */
    void flush(View view) {
        View file = view.reachesFile() ? view : stage.file();
        Runnable flush = dice.oneIn(4) ? stage.pool()::flush : file.region()::flush;
        if (judge.call(file, () -> stage.checkingDurability(flush)) == Result.REFUSED) {
            judge.call(file, () -> stage.checkingDurability(flush)); // The retry is where a lost write gets forgotten.
        }
    }

    void resize() {
        int frames = stage.plan().frames();
        judge.call(() -> stage.pool().resize(dice.between(frames * 3 / 4, 2 * frames)));
    }

    void setQuota() {
        judge.call(() ->
                stage.side().setQuota(dice.between(Planner.CRAMPED, stage.plan().frames())));
    }

    void advise(View view) {
        judge.call(view, () -> view.region().advise(dice.among(List.of(Advice.values()))));
    }

    /** A volatile region comes back whole, or as zeros, and says which. */
    void purge(Guests guests, Reads reads, Writes writes) {
        judge.call(() -> {
            Region region = stage.pool()
                    .mapPurgeable((long) PURGEABLE_PAGES * stage.plan().pageSize());
            View written = stage.blank("purgeable", region, PURGEABLE_PAGES, 1);
            judge.call(() -> {
                IntStream.range(0, PURGEABLE_PAGES).forEach(index -> writes.write(written, index));
                region.makeVolatile();
                Weather.linger();
                boolean survived = region.makeNonvolatile();
                stage.tally().add("the pools did", "purges", survived ? 0 : 1);
                View after = survived ? written : stage.blank("purged", region, PURGEABLE_PAGES, 1);
                IntStream.range(0, PURGEABLE_PAGES).forEach(index -> reads.read(after, index));
            });
            guests.dismiss(new Guests.Guest(null, List.of(written)), false);
        });
    }

    /** {@code foreign} is another thread's handle. */
    void misuse(View view, Handle foreign) {
        Region region = view.region();
        switch (dice.below(6)) {
            case 0 -> expect(IndexOutOfBoundsException.class, view, () -> handle.getLong(region, region.size() - 1));
            case 1 -> expect(IndexOutOfBoundsException.class, view, () -> handle.putLong(region, -Long.BYTES, -1));
            case 2 ->
                expect(IndexOutOfBoundsException.class, view, () -> handle.putLong(region, Long.MAX_VALUE - 3, -1));
            case 3 -> expect(IndexOutOfBoundsException.class, view, () -> handle.pinForWriting(region, region.pages()));
            case 4 -> expect(WrongThreadException.class, view, () -> foreign.putLong(region, 0, -1));
            default ->
                expect(IllegalStateException.class, view, () -> {
                    Handle closed = stage.pool().newHandle();
                    closed.close();
                    closed.putLong(region, 0, -1);
                });
        }
    }

    /** Another thread ends with a pin and a batch of frames. Closing its handle must release both. */
    void buryHolder(View view, int index) {
        judge.call(() -> {
            try (Handle orphan = stage.pool().newHandle()) {
                Thread.Builder kind = Thread.currentThread().isVirtual() ? Thread.ofVirtual() : Thread.ofPlatform();
                Thread holder = kind.name("pin-holder")
                        .uncaughtExceptionHandler(
                                (_, failure) -> stage.signals().fail(failure))
                        .start(() -> judge.access(view, index, index, false, () -> {
                            orphan.pinForReading(view.region(), view.number(index));
                            view.page(index).history().add("pinned by a thread that then ends");
                        }));
                while (holder.isAlive()) {
                    Weather.linger(); // Unlike join, it leaves an interrupt alone.
                }
            }
        });
    }

    private void expect(Class<? extends RuntimeException> type, View view, Runnable misuse) {
        judge.call(view, () -> {
            try {
                misuse.run();
            } catch (RuntimeException failure) {
                if (type.isInstance(failure)) {
                    return;
                }
                throw failure;
            }
            throw new Violation(Invariant.CLOSE, "a misuse of " + view + " did not throw " + type.getSimpleName());
        });
    }
}
