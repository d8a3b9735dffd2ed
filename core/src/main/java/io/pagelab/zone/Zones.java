package io.pagelab.zone;

import io.pagelab.design.ReclaimParts;
import io.pagelab.design.ReclaimPlan;
import io.pagelab.evict.FaultRules;
import io.pagelab.frame.Bank;
import io.pagelab.frame.Frames;
import io.pagelab.reclaim.ReclaimerDriver;
import io.pagelab.spi.Reclaimer;
import io.pagelab.worker.Counter;
import io.pagelab.worker.Worker;
import io.pagelab.worker.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Where faults meet the zones. A fault goes down its {@link Fallbacks fallback list} as in Linux: to the first zone above
 * its low watermark; failing that it wakes every node on the list and takes the first zone above its reserve; and
 * failing that it reclaims. Any thread may call any method, except where it says otherwise.
 */
public final class Zones implements FaultRules {
    /** 2^32 over the golden ratio. Its multiples spread evenly over any range, however few are taken. */
    private static final int GOLDEN = 0x9E3779B9;

    private final Layout layout;
    private final ReclaimPlan.Maker maker;
    private final Frames frames;
    private final Workers workers;
    private final Fallbacks fallbacks;

    /** By bank. */
    private final Zone[] zones;

    /** By node; null if the reclaimer does nothing in the background. */
    private final @Nullable ReclaimerDriver[] daemons;

    private final Resizer resizer;
    private volatile int directTarget;

    Zones(Layout layout, ReclaimPlan.Maker maker, List<@Nullable ReclaimPlan> plans, ReclaimParts pool) {
        this.layout = layout;
        this.maker = maker;
        this.frames = pool.eviction().frames();
        this.workers = pool.workers();
        this.zones = frames.banks().stream()
                .map(bank -> new Zone(layout.parts().get(bank.index()), bank, pool.newHost(bank)))
                .toArray(Zone[]::new);
        this.fallbacks = new Fallbacks(List.of(zones), layout.nodes());
        this.daemons = new ReclaimerDriver[layout.nodes()];
        this.resizer = new Resizer(this, pool);
        follow(plans);
        if (plans.stream().anyMatch(plan -> plan != null && plan.reclaimer().worksInBackground())) {
            for (int node = 0; node < daemons.length; node++) {
                daemons[node] = addDaemon(node, pool);
            }
        }
    }

    /** A plan for each zone of a pool with this many frames, or null for one that is then empty. */
    static List<@Nullable ReclaimPlan> plans(Layout layout, ReclaimPlan.Maker maker, int poolFrames) {
        List<@Nullable ReclaimPlan> plans = new ArrayList<>();
        for (Layout.Part part : layout.parts()) {
            int zoneFrames = layout.framesOf(part, poolFrames);
            if (zoneFrames < (part.kind() == Kind.MOVABLE ? 0 : 1)) {
                throw new IllegalArgumentException("a pool of " + poolFrames + " frames is too small: " + part.name()
                        + ", the only zone of its node that can shrink, would be left with " + zoneFrames);
            }
            try {
                plans.add(zoneFrames == 0 ? null : maker.make(zoneFrames, poolFrames));
            } catch (IllegalArgumentException unfit) {
                throw new IllegalArgumentException(
                        "in a pool of " + poolFrames + " frames, " + part.name() + " has " + zoneFrames + ": "
                                + unfit.getMessage(),
                        unfit);
            }
        }
        return plans;
    }

    /**
     * What to give {@link Worker#setPlacement} for a handle that asks for this memory.
     *
     * @throws IllegalArgumentException if the pool has none such
     */
    public static int placement(FaultRules rules, int node, Kind kind) {
        int nodes = rules instanceof Zones zoned ? zoned.layout.nodes() : 1;
        if (node < 0 || node >= nodes) {
            throw new IllegalArgumentException("the pool has no node " + node + "; its last is " + (nodes - 1));
        }
        int number = Fallbacks.number(node, kind);
        if (rules instanceof Zones zoned ? zoned.fallbacks.list(number).length == 0 : !kind.fallsBackTo(Kind.NORMAL)) {
            throw new IllegalArgumentException("the pool has no " + kind.label() + " zone; see the setting zones");
        }
        return number;
    }

    @Override
    public Bank place(Bank top, Worker worker, int length) {
        Zone[] list = fallbacks.list(worker.placement());
        for (Zone zone : list) {
            if (zone.canHold(length) && zone.isAboveLow(worker, length)) {
                return zone.bank();
            }
        }
        Bank aboveReserve = null;
        for (Zone zone : list) {
            int free = zone.freeFor(length);
            if (zone.canHold(length) && zone.shouldWake(free)) {
                wake(zone.bank());
            }
            if (aboveReserve == null && zone.canHold(length) && free > zone.reserve()) {
                aboveReserve = zone.bank();
            }
        }
        return aboveReserve != null
                ? aboveReserve
                : bySize(list, length, worker.counters().get(Counter.DIRECT_RECLAIMS));
    }

    @Override
    public boolean permits(Bank bank, Worker worker, int length) {
        return Fallbacks.kindOf(worker.placement()).fallsBackTo(kindOf(bank)) && zones[bank.index()].canHold(length);
    }

    @Override
    public boolean mayPin(int frame) {
        return kindOf(frames.bankOf(frame)) != Kind.MOVABLE;
    }

    @Override
    public int placementForPins(int placement) {
        return Fallbacks.kindOf(placement) == Kind.MOVABLE
                ? Fallbacks.number(Fallbacks.nodeOf(placement), Kind.NORMAL)
                : placement;
    }

    @Override
    public int reserve(Bank bank, Worker worker) {
        return zones[bank.index()].reserve();
    }

    @Override
    public int directTarget() {
        return directTarget;
    }

    @Override
    public boolean shouldWake(Bank bank, int freeFrames) {
        return zones[bank.index()].shouldWake(freeFrames);
    }

    @Override
    public void wake(Bank bank) {
        Zone zone = zones[bank.index()];
        ReclaimerDriver daemon = daemons[zone.part().node()];
        if (daemon != null) {
            zone.markWoken();
            daemon.wake();
        }
    }

    @Override
    public void directReclaimSucceeded() {
        for (Zone zone : zones) {
            ReclaimPlan plan = zone.plan();
            if (plan != null) {
                plan.reclaimer().directReclaimSucceeded();
            }
        }
    }

    @Override
    public void loaded(int frame, Worker worker, boolean readAhead) {
        if (zones[frames.bankOf(frame).index()].part().node() != Fallbacks.nodeOf(worker.placement())) {
            worker.counters().increment(Counter.NODE_MISSES);
        }
    }

    @Override
    public void report(ObjLongConsumer<String> counters) {
        for (Zone zone : zones) {
            zone.report(counters, workers.freeFrames(zone.bank()));
        }
        counters.accept("nodeMisses", workers.totals().get(Counter.NODE_MISSES));
    }

    Layout layout() {
        return layout;
    }

    Resizer resizer() {
        return resizer;
    }

    /** Where the zone's pages may go, itself included. */
    Zone[] fallbacksOf(Zone zone) {
        return fallbacks.list(Fallbacks.number(zone.part().node(), zone.part().kind()));
    }

    /** Lets each reclaimer look at its new watermarks. */
    void wakeAll() {
        for (Zone zone : zones) {
            wake(zone.bank());
        }
    }

    List<Zone> all() {
        return List.of(zones);
    }

    List<@Nullable ReclaimPlan> plans(int poolFrames) {
        return plans(layout, maker, poolFrames);
    }

    /** For the one thread that is opening or resizing the pool. */
    void follow(List<@Nullable ReclaimPlan> plans) {
        int most = 1;
        for (int index = 0; index < zones.length; index++) {
            ReclaimPlan plan = plans.get(index);
            zones[index].follow(plan);
            most = Math.max(most, plan == null ? 1 : plan.directTarget());
        }
        directTarget = most;
    }

    private Kind kindOf(Bank bank) {
        return zones[bank.index()].part().kind();
    }

    private ReclaimerDriver addDaemon(int node, ReclaimParts pool) {
        Zone[] own = all().stream().filter(zone -> zone.part().node() == node).toArray(Zone[]::new);
        return pool.daemons().add("reclaimer-" + node, now -> {
            long delay = Reclaimer.UNTIL_WOKEN;
            for (Zone zone : own) {
                delay = Math.min(delay, zone.step(now));
            }
            return delay;
        });
    }

    /** Direct reclaim presses on each zone in proportion to its size. Otherwise pages in all but the first never age. */
    private static Bank bySize(Zone[] list, int length, long nth) {
        long total = 0;
        for (Zone zone : list) {
            total += zone.canHold(length) ? zone.bank().managed() : 0;
        }
        long position = (Integer.toUnsignedLong((int) nth * GOLDEN) * total) >>> Integer.SIZE;
        Bank chosen = null;
        for (int index = 0; index < list.length && position >= 0; index++) {
            if (list[index].canHold(length)) {
                chosen = list[index].bank();
                position -= chosen.managed();
            }
        }
        if (chosen == null) {
            throw new IllegalStateException(
                    "no zone that this access may use has room for a folio of " + length + " frames");
        }
        return chosen;
    }
}
