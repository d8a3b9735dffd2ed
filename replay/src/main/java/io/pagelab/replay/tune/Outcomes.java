package io.pagelab.replay.tune;

import io.pagelab.replay.load.Outcome;
import java.util.Locale;
import java.util.Scanner;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An outcome as a journal holds it. */
final class Outcomes {
    private Outcomes() {}

    static String text(Outcome outcome) {
        return Stream.of(
                        outcome.operations(),
                        outcome.faults(),
                        outcome.directReclaims(),
                        outcome.stallNanos(),
                        outcome.storeReads(),
                        outcome.storeWrites(),
                        outcome.p99Nanos(),
                        outcome.busyNanos(),
                        outcome.elapsedNanos(),
                        outcome.meanFreeFrames())
                .map(String::valueOf)
                .collect(Collectors.joining(" "));
    }

    static Outcome parse(String text) {
        var fields = new Scanner(text).useLocale(Locale.ROOT);
        return new Outcome(
                fields.nextLong(),
                fields.nextLong(),
                fields.nextLong(),
                fields.nextLong(),
                fields.nextLong(),
                fields.nextLong(),
                fields.nextLong(),
                fields.nextLong(),
                fields.nextLong(),
                Double.parseDouble(fields.next()));
    }
}
