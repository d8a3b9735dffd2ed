package io.pagelab.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.report.result.Json;
import io.pagelab.report.text.PlainText;
import java.util.Locale;
import org.junit.jupiter.api.Test;

class PlainTextTest {
    private static final String CONTROLS = "a\033[2J\r\n\007\177\u009b\u202eb";

    @Test
    void controlCharactersInNamesAreSpelledOut() {
        assertThat(PlainText.render(Samples.naming(CONTROLS)))
                .matches("[ -~\n]+")
                .contains("a\\u001B[2J\\u000D\\u000A\\u0007\\u007F\\u009B\\u202Eb");
        assertThat(Json.write(CONTROLS)).matches("[ -~]+");
    }

    @Test
    void tablesAreAlignedAndShowRatiosInAnyLocale() {
        Locale before = Locale.getDefault();
        Locale.setDefault(Locale.GERMANY);
        try {
            assertThat(PlainText.render(Samples.naming("peer")))
                    .contains("""
                    Benchmark  Implementation  Resident  Threads  M ops/s  Error  Misses/op  Bytes/op  vs peer
                    read       pagelab clock       100%        1     60.0      -      0.000         -    2.00x
                    read       peer                100%        1     30.0      -      0.000         -        -
                    """, "[true, true] seen 3 times: A pin is lost.", "1,000 accesses");
        } finally {
            Locale.setDefault(before);
        }
    }
}
