package io.pagelab.policy.mglru;

import static io.pagelab.policy.mglru.Label.ANON;
import static io.pagelab.policy.mglru.Label.FILE;

import io.pagelab.evict.PolicyView;
import io.pagelab.policy.OwnedLists;
import io.pagelab.pressure.MinTtl;
import io.pagelab.spi.Policy;
import io.pagelab.spi.ReclaimPass;
import java.util.function.ObjLongConsumer;

/**
 * Linux's multi-generational LRU. Pages are grouped into {@link Generations} by when they were last seen in use.
 * {@link Aging} moves used pages to the youngest, {@link Isolation} picks victims from the oldest, and the
 * {@link Controller} learns from refaults which of those to spare.
 *
 * <p>Loads, stores and pins are Linux's mapped accesses, and earn the youngest generation. Bulk copies are its reads and
 * writes through a file descriptor, and earn a tier, so that streaming through a region does not flush the pool.
 */
public final class Mglru implements Policy, MinTtl.Generational {
    /** The fewest frames that a pass examines, as in Linux. With fewer, small pools would age at every fault. */
    private static final int SMALL_BATCH = 64;

    private final PolicyView view;
    private final int swappiness;
    private final Labels labels;
    private final Controller controller = new Controller();
    private final Generations generations;
    private final OwnedLists lists;
    private final Aging aging;
    private final Isolation isolation;

    public Mglru(PolicyView view, MglruSettings settings) {
        this.view = view;
        this.swappiness = settings.swappiness();
        this.labels = new Labels(view);
        this.generations = new Generations(view, labels, controller);
        this.lists = generations.lists();
        this.aging = new Aging(view, labels, generations, settings);
        this.isolation = new Isolation(view, labels, generations, controller);
    }

    @Override
    public boolean admit(int frame, int shadow) {
        int type = view.isAnonymous(frame) ? ANON : FILE;
        if (Shadow.isRecent(shadow, generations.minSeq(type))) {
            controller.countRefault(type, Label.tier(Shadow.refs(shadow)));
        }
        labels.replace(frame, Label.of(generations.maxSeq(), type, 0));
        lists.submit(frame);
        return false; // The youngest generation already stands for the access that faulted.
    }

    @Override
    public int evicted(int frame) {
        int label = labels.replace(frame, Label.NONE);
        controller.countEvictedOrProtected(Label.type(label), Label.tier(Label.refs(label)));
        return Shadow.of(generations.minSeq(Label.type(label)), Label.refs(label));
    }

    @Override
    public void unmapped(int frame) {
        labels.replace(frame, Label.NONE);
    }

    @Override
    public boolean reclaim(ReclaimPass pass) {
        int swappinessNow = effectiveSwappiness();
        boolean canSwap = swappinessNow > 0;
        long youngest = generations.maxSeq();
        if (pass.priority() < ReclaimPass.FIRST_PRIORITY && generations.shouldAge(canSwap)) {
            aging.age(youngest, canSwap);
        }
        int[] victims = pass.scratch();
        int budget = Math.max(pass.budget(), SMALL_BATCH);
        while (budget > 0 && pass.wanted() > 0) {
            if (!lists.tryOwn()) {
                return false;
            }
            int examined;
            int isolated;
            try {
                generations.dropEmptyGenerations(canSwap);
                isolation.isolate(swappinessNow, victims, Math.min(SMALL_BATCH, pass.wanted()));
                examined = isolation.examined();
                isolated = isolation.isolated();
            } finally {
                lists.disown();
            }
            if (examined == 0) {
                break;
            }
            budget -= examined;
            int done = 0;
            try {
                for (; done < isolated; done++) {
                    evictOrPutBack(victims[done], pass);
                }
            } finally {
                lists.submitAll(victims, done, isolated);
            }
        }
        return true;
    }

    /** Of the pages that could leave. File generations alone would not do: while empty, they run ahead. */
    @Override
    public long oldestGenerationNanos() {
        long file = generations.oldestAge(FILE);
        return effectiveSwappiness() > 0 ? Math.max(file, generations.oldestAge(ANON)) : file;
    }

    /** Ends generation {@code max_seq} now, whether or not that is due. */
    public void age() {
        aging.age(generations.maxSeq(), effectiveSwappiness() > 0);
    }

    /** How many generations lie between the page in {@code frame} and the youngest, or -1 if it holds no page. */
    public int ageOf(int frame) {
        int label = labels.get(frame);
        long generation = Label.list(label) / Label.TYPES;
        return label == Label.NONE ? -1 : Math.floorMod(generations.maxSeq() - generation, Label.MAX_GENERATIONS);
    }

    @Override
    public void report(ObjLongConsumer<String> counters) {
        counters.accept("maxSeq", generations.maxSeq());
        counters.accept("minSeqAnon", generations.minSeq(ANON));
        counters.accept("minSeqFile", generations.minSeq(FILE));
        counters.accept("oldestAnonAgeNanos", generations.oldestAge(ANON));
        counters.accept("oldestFileAgeNanos", generations.oldestAge(FILE));
        counters.accept("protectedPages", isolation.protectedPages());
        aging.report(counters);
    }

    private int effectiveSwappiness() {
        return view.canSwap() ? swappiness : 0;
    }

    private void evictOrPutBack(int frame, ReclaimPass pass) {
        int label = labels.get(frame);
        if (label == Label.NONE) {
            return;
        }
        // Looking around an earlier victim may have promoted this one, and taken its accessed bit. Its generation
        // cannot tell: counted modulo four, that looks young again once another thread has aged twice.
        if (Label.isIsolated(label) && !aging.rescueIfAccessed(frame)) {
            if (pass.evict(frame)) {
                return;
            }
            labels.relabel(frame, label, Label.inGeneration(label, generations.minSeq(Label.type(label)) + 1));
        }
        lists.submit(frame);
    }
}
