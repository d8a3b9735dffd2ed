package io.pagelab.hunt.torture;

import java.time.Duration;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Draws the plan of one round. Each round leaves some faults and operations out and overdoes others, since a bug that
 * needs two of them is easily masked by a third. For one thread.
 */
final class Planner {
    /** With fewer frames, copies can rightly wait for each other's until the stall limit. */
    static final int CRAMPED = 8;

    private static final Set<Fault> WITHOUT_STORES = Set.of(Fault.INTERRUPT, Fault.ABANDONED_HANDLE);

    private final long seed;
    private final Dice dice;
    private final Options options;
    private final Focus focus;

    private Planner(Focus focus, long seed, Options options) {
        this.seed = seed;
        this.dice = new Dice(seed);
        this.options = options;
        this.focus = focus == Focus.ALL && dice.oneIn(2) ? dice.among(List.of(Focus.values())) : focus;
    }

    static Plan draw(Focus focus, long runSeed, int round, Options options) {
        return new Planner(focus, Ink.mix(Ink.mix(runSeed) + round), options).draw();
    }

    private Plan draw() {
        Plan.Crowd crowd = drawCrowd();
        boolean elaborate =
                focus == Focus.MEMORY || (focus != Focus.EVICTION && dice.oneIn(focus == Focus.ALL ? 2 : 5));
        Map<String, String> settings = new Designs(dice, options, elaborate).draw(crowd.virtual());
        Set<Fault> faults = options.faults().orElseGet(this::drawFaults);
        var draft =
                new Plan(seed, settings, new Plan.Data(0, 0, 0, 0, false), crowd, faults, Map.of(), drawEnding(faults));
        Plan.Data data = drawData(draft, elaborate);
        if (focus.allows(Fault.FULL_DISK) && options.faults().isEmpty() && !crowd.virtual() && dice.oneIn(16)) {
            settings.put("swapLimit", Long.toString((long) dice.below(2 * data.pages()) * draft.pageSize()));
        }
        return new Plan(seed, settings, data, crowd, faults, drawWeights(draft, data), draft.ending());
    }

    private Plan.Crowd drawCrowd() {
        int threads = options.threads()
                .orElseGet(() -> dice.oneIn(25) ? dice.among(100, 1000, 3000) : dice.among(1, 2, 2, 3, 4, 4, 8, 16));
        var duration = Duration.ofMillis(focus == Focus.CLOSE ? dice.between(0, 30) : dice.between(20, 150));
        return new Plan.Crowd(threads, Options.areVirtual(threads), duration);
    }

    private Set<Fault> drawFaults() {
        Set<Fault> faults = EnumSet.noneOf(Fault.class);
        boolean none = focus != Focus.FAILING_STORE && dice.oneIn(4);
        for (Fault fault : Fault.values()) {
            if (!none && focus.allows(fault) && dice.oneIn(3)) {
                faults.add(fault);
            }
        }
        return faults;
    }

    /** After a failed sync the file must be discarded before a close, and under siege that would wait for good. */
    private Plan.Ending drawEnding(Set<Fault> faults) {
        if (focus != Focus.CLOSE && !(focus == Focus.ALL && dice.oneIn(4))) {
            return Plan.Ending.QUIET;
        }
        return dice.oneIn(2) || faults.contains(Fault.FAILED_SYNC)
                ? Plan.Ending.SUDDEN_CLOSE
                : Plan.Ending.CLOSE_UNDER_SIEGE;
    }

    private Plan.Data drawData(Plan pool, boolean elaborate) {
        int frames = pool.frames();
        int pageSize = pool.pageSize();
        // A pool that evicts nothing is the only one that can recover from a failed sync.
        boolean fits = dice.oneIn(pool.faults().contains(Fault.FAILED_SYNC) ? 2 : 10);
        int pages = fits ? Math.max(1, frames / 5) : Math.max(1, frames * dice.among(2, 3, 4, 8) / 4);
        boolean wrapsStores = !WITHOUT_STORES.containsAll(pool.faults()) || dice.oneIn(2);
        boolean folios = elaborate && frames >= 2 * Designs.ROOMY && dice.oneIn(2);
        int sidePageSize = pool.has("cachelib.classes") ? 64 : folios ? pageSize * dice.among(2, 4) : pageSize;
        int filePageSize = folios && !wrapsStores ? 2 * pageSize : pageSize;
        int quota = elaborate && frames >= Designs.ROOMY && dice.oneIn(2) ? dice.between(CRAMPED, frames / 2) : 0;
        return new Plan.Data(pages, sidePageSize, filePageSize, quota, wrapsStores);
    }

    private Map<Operation, Integer> drawWeights(Plan pool, Plan.Data data) {
        Map<Operation, Integer> weights = new EnumMap<>(Operation.class);
        for (Operation operation : Operation.values()) {
            int factor = dice.among(operation == Operation.READ ? 1 : 0, 1, 1, 1, 4);
            weights.put(
                    operation, suits(operation, pool, data) ? factor * emphasis(operation) * operation.weight() : 0);
        }
        return weights;
    }

    private int emphasis(Operation operation) {
        if (operation.changesMappings()) {
            return switch (focus) {
                case EVICTION, FAILING_STORE -> 0;
                case SPACES -> 8;
                case MEMORY, CLOSE, ALL -> 1;
            };
        }
        return operation == Operation.FLUSH && focus == Focus.FAILING_STORE ? 10 : 1;
    }

    private static boolean suits(Operation operation, Plan pool, Plan.Data data) {
        return switch (operation) {
            case FORK, MAP_PRIVATE -> pool.frames() >= CRAMPED || pool.isImpatient();
            case PURGE, ADVISE -> pool.setting("policy").equals("xnu");
            case SET_QUOTA -> data.quota() > 0;
            case RESIZE -> pool.has("maxMemory");
            default -> true;
        };
    }
}
