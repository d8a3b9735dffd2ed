package io.pagelab.hunt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.hunt.check.Finding;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RerunTest {
    @ParameterizedTest
    @ValueSource(strings = {"plain,1", "", "pop(); push(1) | pop()", "it's \"$HOME\" `id` \\ * ~ !", "a\nb\033[2J"})
    void aShellGivesBackTheWordThatWasQuoted(String word) throws Exception {
        String quoted = Rerun.quote(word);
        Process shell = new ProcessBuilder("bash", "-c", "printf '<%s>' " + quoted).start();
        assertThat(new String(shell.getInputStream().readAllBytes(), UTF_8)).isEqualTo("<" + word + ">");
        assertThat(quoted).matches("[ -~]+");
    }

    @Test
    void onlyARaceOfRealThreadsIsGivenTimeToRecur() {
        var finding = new Finding("", "", Map.of(), List.of(), "", -7, Map.of("round", "3 4"));
        var rerun = new Rerun(List.of());
        assertThat(rerun.commandFor("model/a", finding))
                .isEqualTo("pagelab hunt model/a --seed -7 --option 'round=3 4'");
        assertThat(rerun.commandFor("torture/a", finding)).endsWith("'round=3 4' --minutes 2");
    }
}
