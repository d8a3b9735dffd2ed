package io.pagelab.cli;

import java.io.IOException;
import java.nio.file.Path;

/** What Jazzer calls when {@code scripts/fuzz} runs it. */
public final class Fuzzer {
    private static final FuzzTarget TARGET = FuzzTarget.named(System.getProperty("pagelab.fuzz.target"));
    private static final Path FOLDER = Path.of(System.getProperty("java.io.tmpdir"));

    private Fuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        TARGET.accepts(input, FOLDER);
    }
}
