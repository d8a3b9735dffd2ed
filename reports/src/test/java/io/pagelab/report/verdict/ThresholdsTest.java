package io.pagelab.report.verdict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.report.result.ResultFileException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ThresholdsTest {
    @TempDir
    Path folder;

    private Thresholds read(String text) throws IOException {
        return Thresholds.read(Files.writeString(folder.resolve("limits"), text), 0.05);
    }

    private static RowKey key(String name, String size) {
        return new RowKey("org.acme." + name, "avgt", 1, new TreeMap<>(Map.of("size", size)));
    }

    @Test
    void theLastMatchingRuleWinsForEachSetting() throws IOException {
        Thresholds thresholds = read("""
                \uFEFFversion 1
                # Parsing is noisy.
                Parser\\.            time=10%  allocation=64B
                read$\ttime = 12,5 %   # but not this noisy
                write size=1000\\b   allocation=2%
                Cache               allocation=off
                """.replace("\n", "\r\n"));

        assertThat(thresholds.time(key("Parser.read", "1"))).isEqualTo(0.125);
        assertThat(thresholds.time(key("Parser.write", "1000"))).isEqualTo(0.1);
        assertThat(thresholds.time(key("Cache.get", "1"))).isEqualTo(0.05);
        assertThat(thresholds.allocation(key("Parser.write", "10000"))).isEqualTo(new Allocation.Limit(0, 64));
        assertThat(thresholds.allocation(key("Parser.write", "1000"))).isEqualTo(new Allocation.Limit(0.02, 0));
        assertThat(thresholds.allocation(key("Cache.get", "1")).bytes()).isInfinite();
    }

    @Test
    void aPatternThatMatchesNothingIsWarnedOf() throws IOException {
        assertThat(read("Parser time=1%\nPraser time=2%").warnings(List.of(key("Parser.read", "1"))))
                .singleElement()
                .asString()
                .contains("'Praser'", "line 2");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            version 2                 | newer pagelab
            Parser 10%                | expected a pattern and its limits
            time=10%                  | expected a pattern and its limits
            Parser time=10            | such as 10%
            Parser time=-1%           | such as 10%
            Parser time=1% tiem=2%    | tiem
            Parser tiem=2% time=1% x  | such as 10%
            Parser time=1% time=2%    | twice
            Parser allocation=1,024B  | 64B
            *.read time=1%            | not a regular expression
            """)
    void aBadLineIsRefused(String line, String cause) {
        assertThatThrownBy(() -> read("# limits\n" + line))
                .isInstanceOf(ResultFileException.class)
                .hasMessageContainingAll("limits: line 2: ", cause);
    }
}
