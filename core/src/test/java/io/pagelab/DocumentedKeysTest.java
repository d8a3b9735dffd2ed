package io.pagelab;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.config.Key;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class DocumentedKeysTest {
    private static final Pattern NAME_IN_CODE = Pattern.compile("`([\\w.]+)[`=]");

    @Test
    void everyKeyAppearsInTheManual() throws IOException {
        Set<String> named = new HashSet<>();
        try (DirectoryStream<Path> pages = Files.newDirectoryStream(Path.of("..", "docs"), "*.md")) {
            for (Path page : pages) {
                // On a design's own page, its keys may go without their prefix.
                String prefix = page.getFileName().toString().replace(".md", ".");
                NAME_IN_CODE.matcher(Files.readString(page)).results().forEach(name -> {
                    named.add(name.group(1));
                    named.add(prefix + name.group(1));
                });
            }
        }

        assertThat(Catalog.KEYS.all().stream().map(Key::name).filter(key -> !named.contains(key)))
                .as("keys that no page of docs/ names")
                .isEmpty();
    }
}
