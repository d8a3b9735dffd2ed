package io.pagelab.memory;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HugePagesTest {
    private static final int HUGE = 2 << 20;

    @ParameterizedTest
    @ValueSource(ints = {8, HUGE - 1, HUGE, 2 * HUGE + 4097})
    void memoryOfAnySizeIsZeroedAlignedAndGoneWithItsArena(int bytes) {
        MemorySegment memory;
        try (Arena arena = Arena.ofShared()) {
            memory = HugePages.allocate(arena, bytes, 4096);

            assertThat(memory.address() % 4096).isZero();
            assertThat(memory.mismatch(MemorySegment.ofArray(new byte[bytes]))).isEqualTo(-1);
        }
        assertThatIllegalStateException().isThrownBy(() -> memory.get(JAVA_BYTE, 0));
    }

    @Test
    void linuxHasTheAdviceUntilTheArenaCloses() throws IOException {
        assumeTrue(Libc.isAvailable() && Files.exists(Path.of("/sys/kernel/mm/transparent_hugepage")));
        long address;
        try (Arena arena = Arena.ofShared()) {
            address = HugePages.allocate(arena, 2 * HUGE, 4096).address();

            assertThat(flagsOfTheMappingAt(address)).contains("hg");
        }
        assertThat(flagsOfTheMappingAt(address)).doesNotContain("hg");
    }

    @Test
    void reservedMemoryIsNotTakenUntilItIsTouched() throws IOException {
        assumeTrue(Libc.isAvailable());
        try (Arena arena = Arena.ofShared()) {
            long before = residentPages();
            MemorySegment memory = HugePages.reserve(arena, 1L << 30, 4096);

            assertThat(memory.get(JAVA_BYTE, memory.byteSize() - 1)).isZero();
            assertThat(residentPages() - before).isLessThan((1L << 30) / 4096 / 2);
        }
    }

    private static long residentPages() throws IOException {
        return Long.parseLong(Files.readString(Path.of("/proc/self/statm")).split(" ", -1)[1]);
    }

    private static List<String> flagsOfTheMappingAt(long address) throws IOException {
        return Files.readAllLines(Path.of("/proc/self/smaps")).stream()
                .dropWhile(line -> !line.startsWith(Long.toHexString(address) + "-"))
                .filter(line -> line.startsWith("VmFlags:"))
                .findFirst()
                .map(line -> List.of(line.split(" ")))
                .orElse(List.of());
    }
}
