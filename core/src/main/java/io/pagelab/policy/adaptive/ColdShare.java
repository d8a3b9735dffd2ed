package io.pagelab.policy.adaptive;

/**
 * How many frames go to pages that are not hot. For the owner of the queues.
 *
 * <p>A refault within the {@link #margin} of its eviction would have been a hit had its side been that much larger. Each
 * moves the border toward the other side, so it settles where a frame is worth about as much to both. The steps lean
 * toward cold, because too much of that is merely a clock, and too little can be far worse than one.
 */
final class ColdShare {
    private static final int STEPS_TOWARD_COLD = 4;
    private static final int STEPS_TOWARD_HOT = 3;

    /** Fewer cannot tell a burst of uses from reuse. */
    private static final int FEWEST_FRAMES = 8;

    private final int frames;
    private final int least;
    private final int most;
    private final int margin;
    private final double step;

    private double exactTarget;
    private int target;

    /** The fewest pages that reclaim left resident, in this turnover of the pool and in the last. */
    private int lowWater;

    private int lastLowWater;
    private int victimsInTurnover;

    /** It starts at its least, since the first lap of a loop leaves no evidence to learn from. */
    ColdShare(int frames) {
        this.frames = frames;
        least = Math.min(frames, Math.max(FEWEST_FRAMES, frames / 128));
        most = Math.max(least, frames - frames / 8);
        margin = Math.max(2, frames / 32);
        step = Math.min(2, frames / 512.0);
        exactTarget = least;
        target = least;
        lowWater = frames;
        lastLowWater = frames;
    }

    int frames() {
        return frames;
    }

    /** For the window and the cold queue together. */
    int target() {
        return target;
    }

    int windowTarget() {
        return Math.min(target / 2, Math.max(1, frames / 64));
    }

    /** Leaves out the reclaimer's reserve. Hot pages let into that would only push others out at its next batch. */
    int hotTarget() {
        return Math.min(lowWater, lastLowWater) - target;
    }

    /** In evictions. */
    int margin() {
        return margin;
    }

    /** A cold page came back within the margin, while a hot one lay idle. */
    void coldWasShort() {
        move(STEPS_TOWARD_COLD);
    }

    /** A demoted page came back within the margin. */
    void hotWasShort() {
        move(-STEPS_TOWARD_HOT);
    }

    /**
     * A page came back from afar and found no hot one idle. A loop gives no other sign, as it demotes nothing. One more
     * hot frame would gain a hit in each {@code distance} evictions, so that is the weight.
     */
    void hotWasBusy(long distance) {
        move(-Math.min(1, margin / (distance + 1.0)));
    }

    void countVictim(int residentPages) {
        lowWater = Math.min(lowWater, residentPages);
        if (++victimsInTurnover == frames) {
            victimsInTurnover = 0;
            lastLowWater = lowWater;
            lowWater = frames;
        }
    }

    private void move(double steps) {
        exactTarget = Math.clamp(exactTarget + steps * step, least, most);
        target = (int) exactTarget;
    }
}
