package io.pagelab.memory;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.testing.Task;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class NativeMemoryTest {
    @Test
    void aCloseWaitsForACallThatTheJdkDoesNotGuard() {
        var memory = new NativeMemory();
        MemorySegment pages = memory.pages(4096);
        List<Task<Void>> closers = new ArrayList<>();

        memory.withoutClosing(() -> {
            closers.add(Task.run(memory::close).awaitBlocked());
            assertThat(pages.scope().isAlive()).isTrue();
        });
        closers.getFirst().get();

        assertThat(pages.scope().isAlive()).isFalse();
    }
}
