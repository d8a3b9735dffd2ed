package io.pagelab.design;

import io.pagelab.spi.Reclaimer;
import java.util.Map;

/**
 * A reclaimer made for a certain number of frames, with the answers that it is asked for only once.
 *
 * @param lowWatermark see {@link Design#lowWatermark}
 * @param watermarks see {@link Design#watermarks}
 */
public record ReclaimPlan(
        Reclaimer reclaimer,
        int frames,
        int reserve,
        int directTarget,
        int lowWatermark,
        Map<String, Integer> watermarks) {
    /** Makes a plan for each zone, and again when the pool's size changes. Any thread may call it, one at a time. */
    public interface Maker {
        /** Throws {@link IllegalArgumentException} if the zone is too small for the reclaimer. */
        ReclaimPlan make(int zoneFrames, int poolFrames);
    }

    public static ReclaimPlan of(Reclaimer reclaimer, int lowWatermark, int frames) {
        int reserve = reclaimer.reserve();
        int directTarget = reclaimer.directTarget();
        if (reserve < 0 || reserve >= frames || directTarget < 1) {
            throw new IllegalArgumentException("a reclaimer cannot reserve " + reserve + " of " + frames
                    + " frames and reclaim " + directTarget + " at a time");
        }
        return new ReclaimPlan(
                reclaimer, frames, reserve, directTarget, reclaimer.worksInBackground() ? lowWatermark : 0, Map.of());
    }

    /** How many of the frames faults may have. */
    public int room() {
        return frames - reserve;
    }

    public ReclaimPlan showing(Map<String, Integer> levels) {
        return new ReclaimPlan(reclaimer, frames, reserve, directTarget, lowWatermark, levels);
    }
}
