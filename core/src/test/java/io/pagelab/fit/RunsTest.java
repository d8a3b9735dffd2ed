package io.pagelab.fit;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.memory.Longs;
import io.pagelab.memory.Memory;
import io.pagelab.memory.NativeMemory;
import io.pagelab.testing.Task;
import java.lang.foreign.MemorySegment;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RunsTest {
    private final Memory memory = new NativeMemory();

    private record Hole(int start, int end) {
        int size() {
            return end - start;
        }

        int place(int from, int length, boolean aligned) {
            int lowest = Math.max(start, from);
            int place = aligned ? Math.ceilDiv(lowest, length) * length : lowest;
            return place + length <= end ? place : Runs.NONE;
        }
    }

    @AfterEach
    void close() {
        memory.close();
    }

    @ParameterizedTest
    @CsvSource({"FIRST, 1 4 1 fail", "NEXT, 1 4 4 fail", "BEST, 3 1 2 4", "WORST, 4 1 4 fail"})
    void eachHeuristicUsesTheHolesThatTheTextbookSays(Fit fit, String expected) {
        int[] holes = {10, 50, 20, 30, 60};
        int apart = 100;
        var runs = new Runs(memory, holes.length * apart);
        for (int hole = 0; hole < holes.length; hole++) {
            runs.add(hole * apart, holes[hole]);
        }

        List<String> used = new ArrayList<>();
        for (int length : new int[] {21, 42, 11, 43}) {
            int start = runs.find(fit, length, false);
            used.add(start != Runs.NONE && runs.tryRemove(start, length) ? Integer.toString(start / apart) : "fail");
        }

        assertThat(String.join(" ", used)).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 63, 64, 65, 1000, 4096})
    void everySearchAgreesWithAListOfHoles(int frames) {
        var random = new SplittableRandom(frames);
        var runs = new Runs(memory, frames);
        var free = new BitSet();
        int rover = 0;
        for (int round = 0; round < 1500; round++) {
            change(runs, free, frames, random);
            List<Hole> holes = holesOf(free);
            boolean aligned = random.nextBoolean();
            int length = aligned ? 1 << random.nextInt(10) : 1 + random.nextInt(2 << random.nextInt(9));
            Comparator<Hole> bySize = Comparator.comparingInt(Hole::size);
            int first = place(holes.stream(), 0, length, aligned);
            int ahead = place(holes.stream(), rover, length, aligned);
            int next = ahead == Runs.NONE ? first : ahead;
            rover = next == Runs.NONE ? rover : next + length;

            assertThat(Stream.of(Fit.values()).map(fit -> runs.find(fit, length, aligned)))
                    .as("%d frames, aligned: %s, in %s", length, aligned, holes)
                    .containsExactly(
                            first,
                            next,
                            place(holes.stream().sorted(bySize), 0, length, aligned),
                            place(holes.stream().sorted(bySize.reversed()), 0, length, aligned));
            checkSmallestBlock(runs, holes);
        }
        runs.checkInvariants();
    }

    @Test
    void racingThreadsNeverShareAFrameAndLeaveTheTreeRight() {
        int frames = 1024;
        var runs = new Runs(memory, frames);
        runs.add(0, frames);
        var owners = new AtomicIntegerArray(frames);

        Stream.of(Fit.values())
                .map(fit -> Task.run(() -> new SplittableRandom(1)
                        .ints(5000, 1, 300)
                        .forEach(length -> {
                            int start = runs.find(fit, length, false);
                            if (start != Runs.NONE && runs.tryRemove(start, length)) {
                                assertThat(IntStream.range(start, start + length)
                                                .map(owners::getAndIncrement)
                                                .sum())
                                        .isZero();
                                IntStream.range(start, start + length).forEach(owners::decrementAndGet);
                                runs.add(start, length);
                            }
                        })))
                .toList()
                .forEach(Task::get);

        runs.checkInvariants();
        assertThat(runs.longestHole()).isEqualTo(frames);
    }

    /** The window is too narrow for threads to meet in, so the second change is made from inside the first. */
    @Test
    void aSumThatGoesStaleOnItsWayIntoTheTreeIsMended() {
        for (int writesBefore = 0; writesBefore < 6; writesBefore++) {
            var interrupting = new InterruptingMemory(writesBefore);
            var runs = new Runs(interrupting, 256);
            interrupting.interruption = () -> runs.add(10, 150);

            runs.add(0, 10);

            runs.checkInvariants();
            assertThat(runs.longestHole()).isEqualTo(160);
        }
    }

    /** Runs something just before one volatile write. */
    private final class InterruptingMemory extends Memory {
        Runnable interruption = () -> {};
        private int writesBefore;

        InterruptingMemory(int writesBefore) {
            this.writesBefore = writesBefore;
        }

        @Override
        protected Longs allocateLongs(long count) {
            Longs words = memory.longs(count);
            return (Longs) Proxy.newProxyInstance(
                    Longs.class.getClassLoader(), new Class<?>[] {Longs.class}, (_, method, arguments) -> {
                        if (method.getName().equals("setVolatile") && writesBefore-- == 0) {
                            interruption.run();
                        }
                        return method.invoke(words, arguments);
                    });
        }

        @Override
        protected MemorySegment allocateWords(long bytes) {
            return memory.words(bytes);
        }

        @Override
        public MemorySegment pages(long bytes) {
            return memory.pages(bytes);
        }

        @Override
        public void close() {}
    }

    private static void change(Runs runs, BitSet free, int frames, SplittableRandom random) {
        int start = random.nextInt(frames);
        int end = Math.min(frames, start + 1 + random.nextInt(2 << random.nextInt(9)));
        if (free.get(start)) {
            boolean allFree = free.nextClearBit(start) >= end;
            assertThat(runs.tryRemove(start, end - start)).isEqualTo(allFree);
            free.clear(start, allFree ? end : start);
        } else {
            end = free.nextSetBit(start) < 0 ? end : Math.min(end, free.nextSetBit(start));
            runs.add(start, end - start);
            free.set(start, end);
        }
    }

    private static void checkSmallestBlock(Runs runs, List<Hole> holes) {
        Hole smallest = null;
        for (Hole hole : holes) {
            for (int start = hole.start; start < hole.end; ) {
                int length = Math.min(Integer.lowestOneBit(start | (1 << 30)), Integer.highestOneBit(hole.end - start));
                smallest = smallest == null || length <= smallest.size() ? new Hole(start, start + length) : smallest;
                start += length;
            }
        }
        assertThat(runs.smallestBlockLength()).isEqualTo(smallest == null ? 0 : smallest.size());
        if (smallest != null) {
            assertThat(runs.lastBlockOf(smallest.size())).isEqualTo(smallest.start);
        }
    }

    private static int place(Stream<Hole> holes, int from, int length, boolean aligned) {
        return holes.mapToInt(hole -> hole.place(from, length, aligned))
                .filter(place -> place != Runs.NONE)
                .findFirst()
                .orElse(Runs.NONE);
    }

    private static List<Hole> holesOf(BitSet free) {
        List<Hole> holes = new ArrayList<>();
        for (int start = free.nextSetBit(0); start >= 0; start = free.nextSetBit(holes.getLast().end)) {
            holes.add(new Hole(start, free.nextClearBit(start)));
        }
        return holes;
    }
}
