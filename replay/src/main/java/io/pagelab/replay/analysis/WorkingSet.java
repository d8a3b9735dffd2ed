package io.pagelab.replay.analysis;

import java.util.List;

/**
 * How many distinct pages the last {@code window} accesses touched. The mean and the peak are over every access.
 *
 * @param samples at most a thousand, evenly spaced, the last at the end of the trace
 * @param byWindow the same for windows of 1, 2, 4 and so on, up to the first that holds the whole trace
 */
public record WorkingSet(long window, double mean, int peak, List<Sample> samples, List<Window> byWindow) {
    /**
     * The working set at one time.
     *
     * @param access counted from 1
     * @param peak the most since the sample before
     */
    public record Sample(long access, int pages, int peak) {}

    /**
     * The working set under another window.
     *
     * @param faults of a memory that always holds just that working set
     */
    public record Window(long window, double mean, long faults) {}
}
