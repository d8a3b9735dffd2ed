package io.pagelab.replay.tune;

/**
 * Any reclaimer's watermarks, in free frames.
 *
 * @param floor at which a fault stalls; 0 for a reclaimer that keeps no reserve
 * @param low at which the daemon wakes
 * @param high at which it rests
 */
public record Levels(int floor, int low, int high) {
    /** How many faults can come between the daemon's wake-up and a stall. */
    int room() {
        return low - floor;
    }
}
