package io.pagelab.zone;

import io.pagelab.design.ReclaimParts;
import io.pagelab.design.ReclaimPlan;
import io.pagelab.evict.FaultRules;
import io.pagelab.frame.Bank;
import io.pagelab.frame.Frames;
import io.pagelab.frame.Sections;
import io.pagelab.memory.ElasticPages;
import io.pagelab.memory.Patience;
import io.pagelab.memory.SystemMemory;
import io.pagelab.space.Mapping;
import io.pagelab.space.Spaces;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Changes the size of a pool in use. Any thread may call it. Resizes take turns, and no access waits for one. */
public final class Resizer {
    private final Zones zones;
    private final ReclaimParts pool;
    private final Frames frames;
    private final Spaces spaces;

    /** Taking and clearing it orders one resize's plain writes to the {@link Sections} before the next one's. */
    private final AtomicBoolean resizing = new AtomicBoolean();

    Resizer(Zones zones, ReclaimParts pool) {
        this.zones = zones;
        this.pool = pool;
        this.frames = pool.eviction().frames();
        this.spaces = pool.eviction().spaces();
    }

    /** Throws {@link IllegalStateException} if the pool with these rules has a fixed size. */
    public static Resizer of(FaultRules rules) {
        if (rules instanceof Zones zones && zones.layout().maxFrames() > 0) {
            return zones.resizer();
        }
        throw new IllegalStateException(
                "this pool has a fixed size; to resize it, open it with the setting " + ZoneKeys.MAX_MEMORY.name());
    }

    /** See {@code PagePool.resize}. A shrink gives up once it has got no further for {@code limit}. */
    public void resize(int target, Duration limit) {
        int most = zones.layout().maxFrames();
        if (target < 1 || target > most) {
            throw new IllegalArgumentException("by its " + ZoneKeys.MAX_MEMORY.name() + " this pool can have from 1 to "
                    + most + " frames, not " + target);
        }
        Patience patience = Patience.unlimited();
        while (!resizing.compareAndSet(false, true)) {
            spaces.requireOpen();
            patience.pause();
        }
        try {
            change(target, limit);
        } catch (IllegalStateException failure) {
            spaces.requireOpen(); // If a close took the memory away, that is the news.
            throw failure;
        } finally {
            resizing.set(false);
        }
    }

    private void change(int target, Duration limit) {
        if (target > frames.managed()) {
            grow(target, zones.plans(target));
        } else if (target < frames.managed()) {
            List<@Nullable ReclaimPlan> plans = zones.plans(target);
            requireRoomForFolios(target, plans);
            shrink(target, plans, limit);
        }
    }

    private void requireRoomForFolios(int target, List<@Nullable ReclaimPlan> plans) {
        int room = 0;
        for (Zone zone : zones.all()) {
            ReclaimPlan plan = plans.get(zone.bank().index());
            if (plan != null && zone.part().kind() != Kind.DEVICE) {
                room = Math.max(room, plan.room());
            }
        }
        for (Mapping mapping : spaces.mappings()) {
            if (mapping.framesPerPage() > room) {
                throw new IllegalArgumentException("in a pool of " + target + " frames, no zone would have room for a"
                        + " page of " + mapping + ", which takes " + mapping.framesPerPage());
            }
        }
    }

    private void grow(int target, List<@Nullable ReclaimPlan> plans) {
        SystemMemory.requireAvailable(
                (long) (target - frames.managed()) << frames.home().pageShift());
        for (Zone zone : zones.all()) {
            fill(zone, zones.layout().framesOf(zone.part(), target));
        }
        zones.follow(plans);
        zones.wakeAll();
    }

    /** From the lowest gap up, which keeps the frames together for a clock's hand. */
    private static void fill(Zone zone, int target) {
        Sections sections = zone.bank().sections();
        for (int section = 0; sections.managed() < target; section++) {
            int from = sections.managedIn(section);
            int added = Math.min(sections.length(section) - from, target - sections.managed());
            if (added > 0) {
                var range = new Range(zone, section, from, from + added);
                ElasticPages.take(range.contents());
                range.online();
            }
        }
    }

    /** The new reclaimers come first, because the old ones' reserve may be more than the new size. */
    private void shrink(int target, List<@Nullable ReclaimPlan> plans, Duration limit) {
        List<@Nullable ReclaimPlan> before = new ArrayList<>();
        zones.all().forEach(zone -> before.add(zone.plan()));
        zones.follow(plans);
        try (var shrink = new Shrink(zones, pool, target, limit)) {
            shrink.run();
        } catch (RuntimeException | Error failure) {
            zones.follow(before);
            throw failure;
        } finally {
            zones.wakeAll();
        }
        for (Bank bank : frames.banks()) {
            if (bank.shape().elastic() != null) {
                pool.memory().withoutClosing(() -> Range.giveBackUnmanaged(bank));
            }
        }
    }
}
