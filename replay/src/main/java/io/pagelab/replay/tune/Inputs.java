package io.pagelab.replay.tune;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.load.Scenario;
import io.pagelab.replay.load.StoreProfile;
import io.pagelab.replay.workload.PageSequence;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Scanner;
import java.util.zip.CRC32C;
import java.util.zip.Checksum;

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
        journal.requireSame("trace", fingerprint(scenario));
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
        return spell(checksum);
    }

    /** By content, so that a trace may be moved, or come through a pipe. */
    private static String fingerprint(Scenario scenario) {
        var checksum = new CRC32C();
        ByteBuffer bytes = ByteBuffer.allocate(2 * Long.BYTES);
        for (int access : scenario.prelude()) {
            checksum.update(bytes.clear().putInt(access).flip());
        }
        for (int operation = 0; operation < scenario.operations(); operation++) {
            int access = PageSequence.access(scenario.page(operation), scenario.isWrite(operation));
            checksum.update(bytes.clear()
                    .putInt(access)
                    .putLong(scenario.dueNanos(operation))
                    .flip());
        }
        return spell(checksum);
    }

    private static String spell(Checksum checksum) {
        return "checksum " + Long.toHexString(checksum.getValue());
    }
}
