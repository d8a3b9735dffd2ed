package io.pagelab.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class NotesTest {
    private static final String LOOP = "loop:pages=100,accesses=1000";

    @Test
    void aMemoryTooSmallIsSetAgainstTheFootprintAndTheBestPossible() {
        assertThat(notes(LOOP, List.of("lru", "opt"), "5", "20", "100"))
                .singleElement()
                .asString()
                .startsWith(LOOP + ": under 10% of the accesses hit with 20 frames, room for 20.00% of the 100")
                .containsPattern(
                        "best possible hit rate is 1[78]\\.\\d\\d% there, and 90.00% with room for every page");
    }

    @Test
    void withoutOptTheNoteSaysHowToLearnMore() {
        assertThat(notes(LOOP, List.of("clock"), "20"))
                .singleElement()
                .asString()
                .contains("Add opt", "90.00%");
    }

    @Test
    void anOrdinaryReplayHasNoNotes() {
        assertThat(notes("zipf:pages=1000,accesses=20000", List.of("clock", "lru"), "10%"))
                .isEmpty();
    }

    private static List<String> notes(String trace, List<String> policies, String... frames) {
        return Replays.of(trace, policies, frames).build().run((_, _) -> {}).notes();
    }
}
