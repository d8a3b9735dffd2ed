package io.pagelab.xnu;

import io.pagelab.space.Mapping;
import io.pagelab.space.Volatility;
import io.pagelab.spi.Reclaimer;
import io.pagelab.xnu.Chooser.Bias;
import org.jspecify.annotations.Nullable;

/**
 * XNU's {@code vm_pageout_scan}, as a state machine. A <em>run</em> lasts from a shortage to the one exit, in phase 2.
 * A <em>step</em> is the part of it for which the scan holds the queues: wherever XNU drops their lock or waits, a phase
 * returns a delay, and the next step picks the loop up again. One thread at a time may step it.
 */
final class PageoutScan {
    // What a phase returns, if not a delay.
    private static final long NEXT_PHASE = -1;
    private static final long NEXT_ITERATION = -2;

    private static final long NO_DELAY = 0;

    /** After this many victims in a row that their queue had no room for, looking on would only disturb the order. */
    private static final int MOST_OVERFLOWS = 8;

    private final ScanParts parts;
    private final ScanTuning tuning;
    private final XnuPolicy policy;
    private final PageQueues queues;
    private final Tally tally;
    private final Progress progress;
    private final Waiters waiters;
    private final PageoutQueue compressor;
    private final PageoutQueue external;
    private final Purgeables purgeables;
    private final Purge purge;
    private final FlowControl flow;
    private final Triage triage;
    private final Pace pace;
    private final Victims localFrees;
    private final ObjectLock object = new ObjectLock();

    private boolean running;
    private long freedWhenRipened;
    private long freedWhenRenewed;
    private @Nullable Mapping toPurge;
    private long fileFloor;
    private int looksInStep;
    private int burst;
    private int overflows;

    PageoutScan(ScanParts parts, PageoutQueue compressor, PageoutQueue external, Purgeables purgeables) {
        this.parts = parts;
        this.tuning = parts.tuning();
        this.policy = parts.policy();
        this.queues = policy.queues;
        this.tally = policy.tally;
        this.progress = parts.progress();
        this.waiters = parts.waiters();
        this.compressor = compressor;
        this.external = external;
        this.purgeables = purgeables;
        this.purge = new Purge(parts, purgeables);
        this.flow = new FlowControl(tuning, waiters::count, this::relieveDeadlock);
        this.triage = policy.newTriage();
        this.pace = new Pace(tuning);
        this.localFrees = new Victims(parts, tuning.batch, false);
    }

    FlowControl flow() {
        return flow;
    }

    /** As {@link Reclaimer#step}. */
    long step(long now) {
        parts.reserve().observe(parts.freeFrames());
        if (!running
                && waiters.count() == 0
                && (parts.freeFrames() >= parts.thresholds().min() || pace.isResting(now))) {
            return Reclaimer.UNTIL_WOKEN;
        }
        if (pace.pauseLeft(now) > 0) {
            return pace.pauseLeft(now);
        }
        if (!acquire()) {
            waiters.dismiss();
            return tuning.burstWait;
        }
        try {
            if (!running) {
                setUp();
            }
            long outcome;
            do {
                outcome = keepHouse(now);
                if (outcome == NEXT_PHASE) {
                    outcome = controlFlow(now);
                }
                if (outcome == NEXT_PHASE) {
                    outcome = reclaim(chooseVictim());
                }
            } while (outcome == NEXT_ITERATION);
            return outcome;
        } finally {
            release(now);
        }
    }

    /** Phase 1. The queues' targets need no computing, since {@link Balancer} keeps them current. */
    private void setUp() {
        running = true;
        freedWhenRipened = -1;
        freedWhenRenewed = progress.freed();
        burst = 0;
        overflows = 0;
        flow.reset();
        triage.beginRun();
        progress.begin();
        tally.count(Event.RUNS);
        if (waiters.count() > 0) {
            collectGarbage();
        }
    }

    /** Phase 2. */
    private long keepHouse(long now) {
        if (looksInStep >= tuning.batch) {
            return NO_DELAY;
        }
        if (looksInStep > 0 && queues.isWanted()) {
            tally.count(Event.YIELDS);
            return NO_DELAY;
        }
        policy.balancer.balance();
        renewReactivationsIfEarned();

        boolean enough = parts.freeFrames() + localFrees.frameCount()
                >= parts.thresholds().target();
        if (enough && waiters.count() > 0) {
            // They have yet to take their frames. XNU stops counting a waiter as it wakes it, so its run ends here.
            triage.beginRun();
            return tuning.burstWait;
        }
        if (enough || isFutile()) {
            return exit(enough, now);
        }

        Mapping ripe = purgeables.findRipe();
        if (ripe != null && object.tryHold(ripe)) {
            toPurge = ripe;
            return NO_DELAY;
        }
        return policy.balancer.ageBin(now) ? NEXT_ITERATION : NEXT_PHASE;
    }

    /** Phase 3. */
    private long controlFlow(long now) {
        int free = parts.freeFrames();
        boolean desperate =
                parts.compaction().isOutOfSpace() || free < parts.thresholds().reserved() / 4;
        fileFloor = desperate ? 0 : policy.chooser.fileFloor(free);

        if (!policy.chooser.hasVictim()) {
            return awaitPages();
        }
        if (burst > 0 && burst >= Math.min(tuning.burstLimit, queues.inactivePages() + queues.speculativePages())) {
            burst = 0;
            tally.count(Event.BURST_WAITS);
            return tuning.burstWait;
        }
        flow.freedSoFar(progress.freed() + localFrees.size());
        long wait = flow.regulate(now, compressor.isFull(), policy.chooser.hasFilePagesToSpare(fileFloor));
        if (wait > 0) {
            tally.count(Event.FLOW_WAITS);
            return wait;
        }
        return NEXT_PHASE;
    }

    /** Phase 4. */
    private int chooseVictim() {
        Bias bias;
        if (compressor.isFull() || parts.freeFrames() < tuning.criticalFree) {
            bias = Bias.FILE;
        } else if (external.isFull()) {
            bias = Bias.ANONYMOUS;
        } else {
            bias = progress.isStruggling() ? Bias.EVEN : Bias.NONE;
        }
        looksInStep++;
        burst++;
        progress.lookedAtOne();
        return policy.chooser.choose(bias, fileFloor);
    }

    /** Phase 5. */
    private long reclaim(int frame) {
        if (triage.dropIfAbsent(frame)) {
            return NEXT_ITERATION;
        }
        Mapping mapping = policy.view.mapping(frame);
        if (mapping == null || !object.tryHold(mapping)) {
            return missLock(frame);
        }
        if (triage.requeueIfBusy(frame)) {
            return NEXT_ITERATION;
        }
        if (Victims.isWorthless(mapping)) {
            return free(frame);
        }
        if (mapping.volatility() == Volatility.VOLATILE) {
            queues.moveTo(PageQueue.ACTIVE, frame);
            return NEXT_ITERATION;
        }
        if (triage.reactivateIfUsed(frame)) {
            burst = 0;
            return NEXT_ITERATION;
        }
        if (tuning.jetsamAfter > 0 && triage.hasForced(tuning.jetsamAfter)) {
            tally.count(Event.JETSAMS);
            parts.pool().declareOutOfMemory().run();
        }
        if (triage.throttleIfHomeless(frame)) {
            return NEXT_ITERATION;
        }
        return policy.view.isDirty(frame) ? launder(frame) : free(frame);
    }

    private long free(int frame) {
        localFrees.take(frame);
        return madeProgress();
    }

    private long launder(int frame) {
        int length = parts.length(frame);
        if ((queues.isFile(frame) ? external : compressor).offer(frame, length)) {
            return madeProgress();
        }
        queues.moveTo(PageQueue.ACTIVE, frame);
        tally.count(Event.QUEUE_OVERFLOWS);
        overflows = Math.min(overflows + length, MOST_OVERFLOWS);
        boolean relieving = flow.state() == FlowControl.State.DEADLOCK_DETECTED;
        return overflows < MOST_OVERFLOWS || relieving ? NEXT_ITERATION : tuning.flowWait;
    }

    private long madeProgress() {
        burst = 0;
        overflows = 0;
        return NEXT_ITERATION;
    }

    private long missLock(int frame) {
        PageQueue queue = queues.queueOf(frame);
        queues.moveTo(queue, frame);
        object.want(policy.view.mapping(queues.oldest(queue)));
        progress.refusedOne();
        tally.count(Event.LOCK_MISSES);
        return tuning.lockPause;
    }

    private long awaitPages() {
        if (localFrees.size() > 0) {
            return NO_DELAY;
        }
        if (compressor.isIdle() && external.isIdle()) {
            progress.foundNothing();
            return NEXT_ITERATION;
        }
        tally.count(Event.EMPTY_WAITS);
        return tuning.emptyWait;
    }

    /**
     * XNU's scan outruns faults, so its runs are short. Ours may never end, and would then ignore use for good. So it
     * earns a new limit whenever it has freed as much as any run needs if no fault competes.
     */
    private void renewReactivationsIfEarned() {
        if (progress.freed() - freedWhenRenewed >= parts.thresholds().target()) {
            freedWhenRenewed = progress.freed();
            triage.renewReactivations();
        }
    }

    /** No fault should fail while a volatile region holds memory, so each has a chance to be purged at each dead end. */
    private boolean isFutile() {
        if (progress.isFutile() && progress.freed() != freedWhenRipened && purgeables.ripenAll()) {
            freedWhenRipened = progress.freed();
            progress.begin();
        }
        return progress.isFutile() && localFrees.size() == 0;
    }

    private long exit(boolean metTarget, long now) {
        running = false;
        object.want(null);
        if (metTarget) {
            waiters.scanMetItsTarget();
        } else {
            tally.count(Event.FUTILE_RUNS);
            pace.rest(now);
            parts.reserve().forgive();
            waiters.dismiss();
        }
        return Reclaimer.UNTIL_WOKEN;
    }

    private void relieveDeadlock() {
        tally.count(Event.DEADLOCKS);
        collectGarbage();
    }

    /** Memory that costs no page: the free frames that handles hold, and the gaps in the compressor. */
    private void collectGarbage() {
        parts.pool().workers().drainBatches();
        parts.compaction().wakeIfNeeded();
    }

    private boolean acquire() {
        if (!queues.tryOwnLast()) {
            return false;
        }
        looksInStep = 0;
        policy.balancer.catchUp();
        policy.probe.launch(queues.newest(PageQueue.ACTIVE));
        return true;
    }

    /** Lets the queues go, and then does what would have kept others from them. */
    private void release(long now) {
        queues.disown();
        compressor.wakeIfNeeded();
        external.wakeIfNeeded();
        try {
            if (toPurge != null) {
                purge.run(toPurge);
            }
        } finally {
            toPurge = null;
            object.release();
            localFrees.evictAll();
        }
        parts.compaction().wakeIfNeeded();
        pace.looked(looksInStep, now);
    }
}
