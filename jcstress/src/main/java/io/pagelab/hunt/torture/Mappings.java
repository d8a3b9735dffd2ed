package io.pagelab.hunt.torture;

import io.pagelab.AddressSpace;
import io.pagelab.Protection;
import io.pagelab.Region;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** The ways to map, copy, protect and unmap. For the thread that owns the reads and writes. */
final class Mappings {
    private static final int MOST_GUEST_PAGES = 8;

    /** One page in each page table. */
    private static final int WIDE_STRIDE = 513;

    private final Stage stage;
    private final Judge judge;
    private final Guests guests;
    private final Dice dice;
    private final Reads reads;
    private final Writes writes;

    Mappings(Stage stage, Guests guests, Dice dice, Reads reads, Writes writes) {
        this.stage = stage;
        this.judge = new Judge(stage);
        this.guests = guests;
        this.dice = dice;
        this.reads = reads;
        this.writes = writes;
    }

    /** A page is read-only only briefly, or most writes of a round would fail. */
    void protect(View view, int index) {
        if (view.rights().tryBeginChange(index, Rights.State.WRITABLE)) {
            setProtection(view, index, Protection.READ_ONLY, Rights.State.READ_ONLY);
            writes.put(view, index);
            Weather.linger();
        }
        if (view.rights().tryBeginChange(index, Rights.State.READ_ONLY)) {
            setProtection(view, index, Protection.READ_WRITE, Rights.State.WRITABLE);
        }
    }

    /** Only guests get holes, since those are for good. */
    void unmap() {
        Guests.Guest guest = guests.any(dice);
        if (guest == null) {
            return;
        }
        View view = dice.among(guest.views());
        int index = dice.below(view.count());
        reads.get(view, index); // So that this thread has a translation to go stale.
        if (view.rights().tryBeginChange(index, Rights.State.WRITABLE)
                && judge.call(view, () -> view.region().unmap(view.offset(index), view.pageSize())) == Result.DONE) {
            view.page(index).history().add("unmapped");
            view.rights().set(index, Rights.State.HOLE);
            reads.get(view, index);
        }
    }

    /** Its addresses, page tables, frames and swap slots were all another region's a moment ago. */
    void map() {
        int pages = dice.between(1, MOST_GUEST_PAGES);
        int stride = dice.among(1, WIDE_STRIDE);
        int pageSize = dice.oneIn(2) ? stage.plan().pageSize() : stage.aside().pageSize();
        long size = (long) pages * stride * pageSize;
        judge.call(() -> {
            Region region = switch (dice.below(5)) {
                case 0 ->
                    stage.pool().mapGlobal((long) pages * stride * stage.plan().pageSize());
                case 1, 2 -> stage.pool().mapAnonymous(size, pageSize);
                default -> stage.side().mapAnonymous(size, pageSize);
            };
            seat(new Guests.Guest(null, List.of(stage.blank("guest", region, pages, stride))));
        });
    }

    void mapShared() {
        View file = stage.file();
        int first = dice.below(file.count());
        List<Page> pages = file.pages().subList(first, file.count());
        judge.call(() -> {
            Region region = stage.side().mapShared(file.region(), file.offset(first), file.offset(pages.size()));
            seat(new Guests.Guest(null, List.of(new View("mapping #" + stage.nextSerial(), region, pages, 1, true))));
        });
    }

    /** A page shows the file until it is pinned, and from then on is a copy with an oracle of its own. */
    void mapPrivate() {
        View file = stage.file();
        int first = dice.below(file.count());
        List<Page> originals = file.pages().subList(first, Math.min(file.count(), first + MOST_GUEST_PAGES));
        String name = "private mapping #" + stage.nextSerial();
        judge.call(() -> {
            Region region = stage.side().mapPrivate(file.region(), file.offset(first), file.offset(originals.size()));
            var shown = new View(name, region, originals, 1, false);
            List<Page> copies = new ArrayList<>();
            for (int index = 0; index < originals.size(); index++) {
                reads.read(shown, index);
                Page.Floors before = shown.page(index).floors();
                if (reads.pin(shown, index) != Result.DONE) {
                    guests.dismiss(new Guests.Guest(null, List.of(shown)), true);
                    return;
                }
                copies.add(shown.page(index).copy("page " + index + " of " + name, before));
            }
            seat(new Guests.Guest(null, List.of(settled(new View(name, region, copies, 1, false)))));
        });
    }

    /** Forks the pool's own space, the side space or an earlier fork. */
    void fork() {
        Guests.Guest guest = guests.any(dice);
        AddressSpace earlier = guest == null ? null : guest.space();
        if (guest != null && earlier != null && dice.oneIn(2)) {
            fork(earlier::fork, guest.views());
        } else if (dice.oneIn(2)) {
            fork(stage.pool()::fork, List.of(stage.file(), stage.home()));
        } else {
            fork(stage.side()::fork, List.of(stage.aside()));
        }
    }

    private void fork(Supplier<AddressSpace> fork, List<View> parents) {
        List<Heritage> heritages = parents.stream().map(Heritage::new).toList();
        judge.call(parents.getFirst(), () -> {
            AddressSpace child = fork.get();
            String name = "fork #" + stage.nextSerial();
            List<View> views = new ArrayList<>();
            Result result = judge.call(() ->
                    heritages.forEach(heritage -> heritage.viewIn(child, name).ifPresent(views::add)));
            var guest = new Guests.Guest(child, List.copyOf(views));
            if (result == Result.DONE && views.size() == parents.size()) {
                views.stream().filter(view -> !view.reachesFile()).forEach(this::settled);
                seat(guest);
            } else {
                guests.dismiss(guest, true);
            }
        });
    }

    /** Reads some pages of a copy that nobody else knows yet, after which their oracles are exact. */
    private View settled(View copy) {
        for (int count = Math.min(copy.count(), MOST_GUEST_PAGES); count > 0; count--) {
            int index = dice.below(copy.count());
            if (reads.read(copy, index) == Result.DONE) {
                copy.page(index).settle();
            }
        }
        return copy;
    }

    private void seat(Guests.Guest guest) {
        Guests.Guest earlier = guests.seat(guest, dice);
        if (earlier != null) {
            View view = dice.among(earlier.views());
            int index = dice.below(view.count());
            reads.get(view, index); // So that this thread has a translation to go stale.
            guests.dismiss(earlier, dice.oneIn(3));
            reads.get(view, index);
        }
    }

    private void setProtection(View view, int index, Protection protection, Rights.State state) {
        if (judge.call(view, () -> view.region().protect(view.offset(index), view.pageSize(), protection))
                == Result.DONE) {
            view.page(index).history().add(protection == Protection.READ_ONLY ? "made read-only" : "made writable");
            view.rights().set(index, state);
        }
    }
}
