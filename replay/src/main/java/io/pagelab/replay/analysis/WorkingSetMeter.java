package io.pagelab.replay.analysis;

import io.pagelab.replay.workload.PageSequence;
import java.util.ArrayList;
import java.util.List;

/** Follows the working set through a sequence. It reads the far end of the window from there, so it need not keep it. */
final class WorkingSetMeter {
    private static final int MOST_SAMPLES = 1000;
    private static final long NEVER = 0;

    private final PageSequence sequence;
    private final long window;
    private final long sampleStep;
    private final long[] lastUse;
    private final List<WorkingSet.Sample> samples = new ArrayList<>();

    // A stay lasts from a use of a page to its next use, or to the end. Index i is for lengths in (2^(i-1), 2^i].
    private final long[] reusesByStay = new long[Long.SIZE];
    private final long[] staysByLength = new long[Long.SIZE];
    private final double[] timeByStay = new double[Long.SIZE];

    private int[] leaving = {};
    private int leavingIndex;
    private int nextLeavingBatch;
    private long now;
    private long nextSample;
    private int pages;
    private int recentPeak;
    private double sum;

    WorkingSetMeter(PageSequence sequence, long window) {
        this.sequence = sequence;
        this.window = window;
        sampleStep = Math.ceilDiv(sequence.accesses(), MOST_SAMPLES);
        nextSample = sampleStep;
        lastUse = new long[sequence.distinctPages()];
    }

    /** Takes the pages of the sequence in order. */
    void touch(int page) {
        now++;
        if (now > window && lastUse[nextLeavingPage()] == now - window) {
            pages--;
        }
        long before = lastUse[page];
        lastUse[page] = now;
        if (before == NEVER || now - before >= window) {
            pages++;
        }
        if (before != NEVER) {
            reusesByStay[countStay(now - before)]++;
        }
        sum += pages;
        recentPeak = Math.max(recentPeak, pages);
        if (now == nextSample) {
            samples.add(new WorkingSet.Sample(now, pages, recentPeak));
            recentPeak = 0;
            nextSample = Math.min(now + sampleStep, sequence.accesses());
        }
    }

    private int nextLeavingPage() {
        while (leavingIndex == leaving.length) {
            leaving = sequence.batch(nextLeavingBatch++);
            leavingIndex = 0;
        }
        return PageSequence.page(leaving[leavingIndex++]);
    }

    private int countStay(long length) {
        int index = ceilLog2(length);
        staysByLength[index]++;
        timeByStay[index] += (double) length;
        return index;
    }

    /** Call it once, after the last page. */
    WorkingSet finish() {
        for (long last : lastUse) {
            countStay(now + 1 - last);
        }
        int peak = samples.stream().mapToInt(WorkingSet.Sample::peak).max().orElse(0);
        return new WorkingSet(window, sum / (double) now, peak, List.copyOf(samples), byWindow());
    }

    /** Each access keeps its page in the working set for its stay or for the window, whichever is shorter. */
    private List<WorkingSet.Window> byWindow() {
        List<WorkingSet.Window> windows = new ArrayList<>();
        long longerStays = now;
        long faults = now;
        double timeOfShorter = 0;
        for (int index = 0; index <= ceilLog2(now); index++) {
            longerStays -= staysByLength[index];
            faults -= reusesByStay[index];
            timeOfShorter += timeByStay[index];
            long length = 1L << index;
            double mean = (timeOfShorter + (double) longerStays * (double) length) / (double) now;
            windows.add(new WorkingSet.Window(length, mean, faults));
        }
        return List.copyOf(windows);
    }

    private static int ceilLog2(long value) {
        return Long.SIZE - Long.numberOfLeadingZeros(value - 1);
    }
}
