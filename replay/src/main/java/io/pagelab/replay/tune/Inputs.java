package io.pagelab.replay.tune;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.load.Scenario;
import io.pagelab.replay.load.StoreProfile;
import java.util.List;
import java.util.Scanner;
import java.util.zip.CRC32C;

/** Binds a journal to all that its runs depend on. */
public final class Inputs {
    private Inputs() {}

    /** Throws {@link BadInputException}, naming the first input that the interrupted tuning had otherwise. */
    public static void bind(Journal journal, Space space, Scenario scenario, Objective objective, long seed) {
        journal.requireSame("reclaimer", space.reclaimer());
        journal.requireSame("policy", space.policy());
        journal.requireSame("seed", String.valueOf(seed));
        journal.requireSame("page size", String.valueOf(scenario.pageSize()));
        journal.requireSame("number of frames", String.valueOf(scenario.frames()));
        journal.requireSame("number of threads", String.valueOf(scenario.threads()));
        journal.requireSame("pace", scenario.arrivals().describe());
        journal.requireSame("store", scenario.store().describe());
        journal.requireSame("number of file pages", String.valueOf(scenario.filePages()));
        journal.requireSame("aim", objective.aim().word());
        journal.requireSame("limit on faults", String.valueOf(objective.extraFaults()));
        journal.requireSame("trace", spell(scenario.checksum()));
        journal.requireSame("settings file", fingerprint(PoolFile.text(space, scenario, space.defaults(), List.of())));
    }

    /** A store that is measured twice never gives the same figures, so the first ones stand. */
    public static StoreProfile steady(StoreProfile store, Journal journal) {
        if (!store.measured()) {
            return store;
        }
        var figures = new Scanner(journal.firstValue(
                "measured store", store.readNanos() + " " + store.writeNanos() + " " + store.bytesPerSecond()));
        return new StoreProfile(figures.nextLong(), figures.nextLong(), figures.nextLong(), true);
    }

    static String fingerprint(String text) {
        var checksum = new CRC32C();
        checksum.update(text.getBytes(UTF_8));
        return spell(checksum.getValue());
    }

    private static String spell(long checksum) {
        return "checksum " + Long.toHexString(checksum);
    }
}
