package io.pagelab.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsFileTest {
    private static final String PLAIN = "frames=100\nswapDirectory=/mnt/donn\u00E9es x\n";
    private static final Map<String, String> MEANING = Map.of("frames", "100", "swapDirectory", "/mnt/donn\u00E9es x");

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void everyFormOfUnicodeReadsAlikeWithOrWithoutItsMark(String charset) throws IOException {
        assertThat(read(PLAIN.getBytes(Charset.forName(charset)))).isEqualTo(MEANING);
        assertThat(read(("\uFEFF" + PLAIN).getBytes(Charset.forName(charset)))).isEqualTo(MEANING);
    }

    static Stream<String> layoutChangesNothing() {
        return Stream.of(
                PLAIN.replace("\n", "\r\n"),
                PLAIN.replace("\n", "\r"),
                PLAIN.replace("\n", " \t\n\n  "),
                PLAIN.replace("\n", "\n\uFEFF"),
                PLAIN.strip(),
                PLAIN + "\u001A",
                PLAIN.replace("=", " = "),
                PLAIN.replace("=", ": "),
                PLAIN.replace("=", "\t"),
                PLAIN.replace("=", "\u00A0=\u00A0"),
                PLAIN.replace("=", "=\"").replace("\n", "\"\n"),
                PLAIN.replace("=", "='").replace("\n", "'\n"),
                PLAIN.replace("=", "=\u201C").replace("\n", "\u201D\n"),
                PLAIN.replace("\u00E9", "\\u00e9"),
                PLAIN.replace("/mnt/", "/mnt/\\\n    "),
                "# was in C:\\swap\\\n! frames=7\n" + PLAIN);
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource
    void layoutChangesNothing(String text) throws IOException {
        assertThat(read(text.getBytes(UTF_8))).isEqualTo(MEANING);
    }

    @Test
    void whatTheJdkWritesIsRead() throws IOException {
        var written = new Properties();
        written.putAll(Map.of("a", "C:\\swap\\new #1\\", "b", "redis://:p=!$1@h:1", "c", "\u65E5\u672C", "d", ""));
        Path file = folder.resolve("written");
        try (OutputStream out = Files.newOutputStream(file)) {
            written.store(out, "r\u00E9glages");
        }
        assertThat(read(Files.readAllBytes(file))).isEqualTo(written);
    }

    @Test
    void latin1IsHarmlessInACommentAndRefusedInAValue() throws IOException {
        assertThat(read("# gr\u00F6\u00DFe\u00C3\nframes=9".getBytes(ISO_8859_1)))
                .isEqualTo(Map.of("frames", "9"));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(PLAIN.getBytes(ISO_8859_1)))
                .withMessageContaining("line 2: this is not UTF-8");
    }

    static Stream<Arguments> aDoubtfulLineIsNamed() {
        return Stream.of(
                arguments("a=C:\\Users\\me", "line 1: a backslash escapes nothing"),
                arguments("a=C:\\temp\\new", "line 1: a backslash escapes nothing"),
                arguments("a=C:\\users", "line 1: a backslash escapes nothing"),
                arguments("\na=D:\\\nb=1", "line 2: a backslash at the end"),
                arguments("a=D:\\\n\nb=1", "line 1: a backslash at the end"),
                arguments("a=D:\\", "line 1: a backslash at the end"),
                arguments("a=1,\\\n2\r\nb=/tmp # scratch", "line 3: a comment starts with #"),
                arguments("; a=1", "line 1: a comment starts with #"),
                arguments("a=\"/tmp", "line 1: the value starts with a quote"),
                arguments("[pool]\na=1", "line 1: expected key=value"),
                arguments("PK\u0003\u0004", "line 1: this is not text"),
                arguments("a=1\n\nb=2\na=1", "line 4: a is already given on line 1"),
                arguments("memory=1GiB\nframes=9", "line 2: the size, as frames or memory, is already given on line 1"),
                arguments("a=1\nversion=2", "line 2: version must be 1"));
    }

    @ParameterizedTest(name = "{index}: {1}")
    @MethodSource
    void aDoubtfulLineIsNamed(String text, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(text.getBytes(UTF_8)))
                .withMessageContaining("pool.properties, " + message);
    }

    @Test
    void theSizeHasALimit() throws IOException {
        String longest = "a=" + "\\\\".repeat(32 * 1024 - 1);
        assertThat(read(longest.getBytes(UTF_8))).containsOnlyKeys("a");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read((longest + "\n").getBytes(UTF_8)))
                .withMessageEndingWith("pool.properties: a settings file may have at most 64 KiB");
    }

    @Test
    void whatIsNoFileIsNamed() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SettingsFile.read(folder.resolve("absent")))
                .withMessageEndingWith("absent: no such file");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SettingsFile.read(folder))
                .withMessage(folder + ": is a folder, not a settings file");
    }

    private Map<String, String> read(byte[] bytes) throws IOException {
        Map<String, String> values = new HashMap<>();
        SettingsFile.read(Files.write(folder.resolve("pool.properties"), bytes)).applyTo(values::put);
        return values;
    }
}
