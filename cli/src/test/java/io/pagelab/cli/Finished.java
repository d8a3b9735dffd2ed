package io.pagelab.cli;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** What a command left behind. */
record Finished(int exitCode, String out, String err) {
    /** Runs pagelab in this JVM. */
    static Finished pagelab(String... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int exitCode = Pagelab.execute(new PrintWriter(out), new PrintWriter(err), arguments);
        return new Finished(exitCode, out.toString(), err.toString());
    }

    /** Prepares pagelab in a JVM of its own. */
    static ProcessBuilder inOwnJvm(List<String> jvmOptions, String... arguments) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.add("@" + Path.of("../scripts/lib/jvm.options").toAbsolutePath());
        command.addAll(jvmOptions);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Pagelab.class.getName()));
        command.addAll(List.of(arguments));
        return new ProcessBuilder(command);
    }

    static Finished await(Process process) throws IOException, InterruptedException, ExecutionException {
        FutureTask<byte[]> err = new FutureTask<>(process.getErrorStream()::readAllBytes);
        Thread.ofVirtual().start(err);
        String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        return new Finished(process.waitFor(), out, new String(err.get(), StandardCharsets.UTF_8));
    }

    /** Standard output, which must be one JSON value and nothing else. */
    JsonNode json() throws IOException {
        return new ObjectMapper()
                .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                .readTree(out);
    }
}
