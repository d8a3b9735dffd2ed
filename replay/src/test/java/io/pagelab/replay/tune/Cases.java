package io.pagelab.replay.tune;

import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.load.Arrivals;
import io.pagelab.replay.load.Excerpt;
import io.pagelab.replay.load.Scenario;
import io.pagelab.replay.load.StoreProfile;
import io.pagelab.replay.workload.Workload;
import java.time.Duration;

/** Small scenarios in which the defaults stall. */
final class Cases {
    static final Objective LEAST_STALLS = new Objective(Aim.STALL, 0.02);
    static final Duration AMPLE_TIME = Duration.ofDays(1);

    private Cases() {}

    static Scenario scenario(int frames, int pageSize) {
        return Scenario.of(
                Excerpt.of(Workload.of("zipf:pages=1500,skew=0.6,writes=0.7,accesses=2400")),
                new Arrivals.Bursts(10_000, Duration.ofMillis(1), Duration.ofMillis(10)),
                frames,
                pageSize,
                1,
                StoreProfile.given(Duration.ofNanos(5_000), Duration.ofNanos(60_000), StoreProfile.UNLIMITED));
    }

    static Scenario scenario() {
        return scenario(300, 4096);
    }

    static ConfigFile pool(String reclaimer) {
        return ConfigFile.NONE.with("reclaimer", reclaimer).with("policy", reclaimer.equals("xnu") ? "xnu" : "clock");
    }

    static Space space(String reclaimer) {
        return Space.of(pool(reclaimer), scenario());
    }
}
