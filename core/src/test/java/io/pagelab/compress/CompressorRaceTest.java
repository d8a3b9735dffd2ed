package io.pagelab.compress;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.config.Config;
import io.pagelab.frame.Bank;
import io.pagelab.frame.Frames;
import io.pagelab.memory.NativeMemory;
import io.pagelab.testing.Gate;
import io.pagelab.testing.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CompressorRaceTest {
    @Test
    void aWriterStalledInTheStoreHoldsUpNoReadFreeOrWrite() {
        try (var rig = new Rig(32, 1000)) {
            List<Integer> old = rig.write(50, 200);
            var gate = new Gate();
            rig.store.duringWrite = gate;
            Task<?> stalled = Task.run(() -> rig.write(50, 200));
            gate.awaitArrival();

            old.forEach(rig::verify);
            rig.free(old.getFirst()); // The page that is on its way.
            List<Integer> newer = rig.write(200, 200);
            rig.compressor.compact();
            assertThat(rig.isInSwap(newer.getLast())).isFalse();
            assertThat(rig.count("bypassed")).isZero();

            gate.open();
            stalled.get();
            assertThat(rig.count("sentOn")).isLessThan(rig.store.writes.get());
        }
    }

    @Test
    void aSlotThatIsReusedWhileItsOldPageIsSentOnKeepsItsNewOne() {
        try (var rig = new Rig(32, 1000)) {
            int first = rig.write(50, 200).getFirst();
            var gate = new Gate();
            rig.store.duringWrite = gate;
            Task<?> stalled = Task.run(() -> rig.write(50, 200));
            gate.awaitArrival();

            rig.free(first);
            for (int slot = rig.write(200); slot != first; slot = rig.write(200)) {
                rig.free(slot);
            }
            gate.open();
            stalled.get();
            rig.verify(first);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 16, 200})
    void threadsThatWriteReadFreeAndCompactLoseNothing(int frames) {
        try (var rig = new Rig(frames, 256, 10_000, Config.EMPTY, null)) {
            IntStream.range(0, 4)
                    .mapToObj(seed -> Task.run(() -> churn(rig, seed, 2 + frames)))
                    .toList()
                    .forEach(Task::get);
            assertThat(rig.count("sentOn")).isPositive();
            assertThat(rig.count("frames")).isLessThanOrEqualTo(frames / 2);
        }
    }

    /** Writers that passed their limit would take the compactor's spare frames, and nothing could be repacked. */
    @Test
    void racingWritersStayWithinTheirLimit() {
        try (var memory = new NativeMemory()) {
            Bank bank = new Frames(memory, List.of(Bank.Shape.home(8, 6)), () -> {}).home();
            var segments = new Segments(memory, bank, 4);
            var records = new Records(new Slots(memory, 1, 1), segments, bank.bytes());
            var appender = new Appender(segments, bank.bytes(), 1);
            var scratches = new ScratchPool(memory, 64);
            Runnable writer = () -> {
                Scratch scratch = scratches.take();
                scratch.setRecordLength(40);
                for (int stored = 0; stored < 50_000; ) {
                    long place = appender.append(0, scratch);
                    if (place != Place.NOWHERE) {
                        int taken = segments.count();
                        records.drop(place);
                        assertThat(taken).isOne();
                        stored++;
                    }
                }
            };
            List.of(Task.run(writer), Task.run(writer)).forEach(Task::get);
        }
    }

    private static void churn(Rig rig, int seed, int pages) {
        var random = new SplittableRandom(seed);
        List<Integer> slots = new ArrayList<>();
        for (int step = 0; step < 20_000; step++) {
            slots.add(rig.write(random.nextInt(random.nextInt(1, 257))));
            rig.verify(slots.get(random.nextInt(slots.size())));
            if (slots.size() > pages) {
                rig.free(slots.remove(random.nextInt(slots.size())));
            }
            if (step % 16 == 0) {
                rig.compressor.compact();
            }
        }
    }
}
