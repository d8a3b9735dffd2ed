package io.pagelab.hunt.torture;

import io.pagelab.Handle;
import io.pagelab.PinnedPage;
import io.pagelab.Region;
import io.pagelab.error.OutOfFramesException;
import io.pagelab.error.PoolException;
import io.pagelab.error.StoreException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one thread checks when all others have stopped and the stores are sound again. */
final class Audit {
    /** A background thread may rightly try each dirty page some hundred times before it gives up. */
    private static final int TRIES_PER_FRAME = 2000;

    private static final Duration REST = Duration.ofMillis(5);

    private final Stage stage;
    private final Guests guests;
    private final Judge judge;
    private final Dice dice;

    Audit(Stage stage, Guests guests) {
        this.stage = stage;
        this.guests = guests;
        this.judge = new Judge(stage);
        this.dice = new Dice(stage.plan().seed());
    }

    void run() throws InterruptedException {
        Plan plan = stage.plan();
        count();
        try (Handle handle = stage.pool().newHandle()) {
            readAll(handle);
            if (plan.faults().contains(Fault.FULL_DISK) && !stage.mayHaveLostFile() && dice.oneIn(2)) {
                fillDisk(handle);
                readAll(handle);
            }
            if (plan.isImpatient() && !plan.has("swapLimit")) {
                pinAll(handle);
            }
        }
        insist(
                stage.file(),
                "a flush",
                () -> stage.checkingDurability(stage.file().region()::flush));
        count();
        insist(null, "closing the guests", guests::discardAll);
        insist(null, "closing the side space", stage.side()::close);
        insist(null, "closing a region", stage.home().region()::close);
        count();
        int swapped = stage.pool().statistics().swappedPages();
        if (swapped != 0) {
            throw new Violation(Invariant.OWNERS, swapped + " pages are in swap, but no anonymous region is left");
        }
    }

    /** The stores are sound, so only a short limit or the loss of the file can excuse a failure. */
    void insist(@Nullable View view, String what, Runnable call) {
        while (true) {
            try {
                call.run();
                break;
            } catch (PoolException failure) {
                if (failure instanceof StoreException
                        && view != null
                        && view.reachesFile()
                        && stage.mayHaveLostFile()) {
                    break;
                }
                if (!judge.isTimeout(failure)) {
                    throw new Violation(
                            Invariant.DIRTY_PAGES,
                            "with sound stores again, " + what + " threw " + failure,
                            null,
                            failure);
                }
            }
        }
        stage.signals().advance();
    }

    private void count() {
        try {
            stage.pool().checkInvariants();
        } catch (IllegalStateException broken) {
            throw new Violation(Invariant.OWNERS, String.valueOf(broken.getMessage()), null, broken);
        }
    }

    private void readAll(Handle handle) {
        var reads = new Reads(judge, handle, dice);
        for (View view : stage.lasting()) {
            for (int index = 0; index < view.count(); index++) {
                int page = index;
                insist(
                        view,
                        "a read of " + view.page(page),
                        () -> reads.readUnjudged(view, page, Invariant.DIRTY_PAGES));
            }
        }
    }

    /** While the disk stays full, a fault must give up, and the background threads must come to rest. */
    private void fillDisk(Handle handle) throws InterruptedException {
        Weather weather = stage.weather();
        weather.setDiskFull(true);
        var writes = new Writes(judge, handle, dice);
        View view = dice.among(stage.lasting());
        for (int index = 0; index < view.count() && writes.write(view, index) == Result.DONE; index++) {
            stage.signals().advance();
        }
        judge.call(() -> stage.checkingDurability(stage.file().region()::flush));
        long first = weather.refusedInBackground();
        for (long seen = -1; seen != weather.refusedInBackground(); Thread.sleep(REST)) {
            seen = weather.refusedInBackground();
            if (seen - first
                    > (long) TRIES_PER_FRAME
                            * Math.max(Designs.ROOMY, stage.pool().frames())) {
                throw new Violation(
                        Invariant.PROGRESS,
                        "an idle pool has tried " + (seen - first) + " writes to a full disk, and does not rest");
            }
            stage.signals().advance();
        }
        weather.setDiskFull(false);
        stage.tally().add("scenes", "disk-stays-full", 1);
    }

    /** With every frame pinned a fault must throw, and one unpin must be enough for the next. */
    private void pinAll(Handle handle) {
        int frames = stage.pool().frames();
        Region region = stage.pool().mapAnonymous((frames + 2L) * stage.plan().pageSize());
        List<PinnedPage> pins = new ArrayList<>();
        insist(null, "a pin", () -> pins.add(handle.pinForReading(region, 0)));
        try {
            while (pins.size() <= frames) {
                pins.add(handle.pinForReading(region, pins.size()));
                stage.signals().advance();
            }
            throw new Violation(Invariant.PINS, pins.size() + " pages are pinned in " + frames + " frames");
        } catch (OutOfFramesException expected) {
            pins.getLast().close();
        }
        insist(null, "a fault after an unpin", () -> handle.getLong(region, region.size() - Long.BYTES));
        pins.forEach(PinnedPage::close);
        insist(null, "closing a region", region::close);
        stage.tally().add("scenes", "every-frame-pinned", 1);
    }
}
