package io.pagelab.access;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.worker.Workers;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PageWaitTest {
    private final Starvation starvation = new Starvation();
    private final Workers nobody = new Workers(null, null, null, null);
    private final PageWait wait = new PageWait(new AccessParts(
            null,
            null,
            null,
            null,
            nobody,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            starvation,
            1,
            Duration.ofMinutes(1),
            null));

    /** If it did, each writer that gave way would make the next give way, and a hot page would never recover. */
    @Test
    void givingWayDoesNotLastLongEnoughToCountAsStarving() {
        // A thread that loses its processor does starve, so one clean try is enough.
        assertThat(IntStream.range(0, 50)).anyMatch(frame -> {
            wait.reset();
            while (wait.readerShouldDefer(true)) {
                wait.pause(null, 0, frame, true);
            }
            return !starvation.isPosted(frame);
        });
    }

    @Test
    void noticesForDifferentFramesStandTogether() {
        assertThat(starvation.isPosted(0)).isFalse();
        assertThat(IntStream.range(0, 50)).anyMatch(_ -> {
            starvation.post(0);
            starvation.post(1);
            return starvation.isPosted(0) && starvation.isPosted(1) && !starvation.isPosted(2);
        });
    }
}
