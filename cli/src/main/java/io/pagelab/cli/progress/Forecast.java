package io.pagelab.cli.progress;

import java.time.Duration;
import java.util.List;

/** One estimate over steps that run in turn. Times count from the start of the first. For one thread at a time. */
final class Forecast {
    /** A step's own pace outweighs its estimate once it has done this share. */
    private static final double TRUSTED_SHARE = 0.2;

    private final List<Duration> estimates;
    private int step;
    private Duration stepStart = Duration.ZERO;
    private double share;
    private Duration sharedAt = Duration.ZERO;

    Forecast(List<Duration> estimates) {
        this.estimates = List.copyOf(estimates);
    }

    void update(int newStep, double newShare, Duration now) {
        if (newStep != step) {
            step = newStep;
            stepStart = now;
            share = 0;
            sharedAt = now;
        }
        if (newShare > share) {
            share = Math.min(newShare, 1);
            sharedAt = now;
        }
    }

    Duration timeLeft(Duration now) {
        double estimated = estimates.get(step).toMillis();
        double paced = share == 0 ? estimated : sharedAt.minus(stepStart).toMillis() / share;
        double trust = Math.min(1, share / TRUSTED_SHARE);
        double rest = (1 - share) * (trust * paced + (1 - trust) * estimated);
        // Reports may be far apart, and the time left should fall between them.
        long stepLeft = Math.max(0, Math.round(rest) - now.minus(sharedAt).toMillis());
        return estimates.stream().skip(step + 1L).reduce(Duration.ofMillis(stepLeft), Duration::plus);
    }

    /** The share of the whole that is done, with each step weighed by its estimate. It never falls. */
    double shareDone() {
        double done = 0;
        double all = 0;
        for (int each = 0; each < estimates.size(); each++) {
            double weight = Math.max(1, estimates.get(each).toMillis());
            all += weight;
            if (each <= step) {
                done += each < step ? weight : weight * share;
            }
        }
        return done / all;
    }
}
