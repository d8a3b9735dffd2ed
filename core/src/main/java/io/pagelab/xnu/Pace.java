package io.pagelab.xnu;

/** The two waits that a fault's wake-up does not cut short. For the scan alone. */
final class Pace {
    private final ScanTuning tuning;
    private int looksSincePause;
    private boolean paused;
    private long pausedAt;
    private boolean resting;
    private long restingSince;

    Pace(ScanTuning tuning) {
        this.tuning = tuning;
    }

    /** Starts {@code xnu.scanPause} each time that a batch of looks is complete. */
    void looked(int pages, long now) {
        looksSincePause += pages;
        if (looksSincePause >= tuning.batch) {
            looksSincePause -= tuning.batch;
            paused = true;
            pausedAt = now;
        }
    }

    long pauseLeft(long now) {
        return paused ? Math.max(0, tuning.scanPause - Math.max(0, now - pausedAt)) : 0;
    }

    /** After a futile run, only a waiter starts another at once. */
    void rest(long now) {
        resting = true;
        restingSince = now;
    }

    boolean isResting(long now) {
        return resting && now - restingSince < tuning.emptyWait;
    }
}
