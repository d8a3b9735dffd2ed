package io.pagelab.spark;

import java.io.IOException;
import java.util.Arrays;

/** Runs a main class until standard input ends, which it does when the test's JVM goes, however it goes. */
public final class Tethered {
    private Tethered() {}

    public static void main(String[] arguments) throws ReflectiveOperationException {
        Thread.ofPlatform().daemon().start(Tethered::haltAtEndOfInput);
        Object rest = Arrays.copyOfRange(arguments, 1, arguments.length);
        Class.forName(arguments[0]).getMethod("main", String[].class).invoke(null, rest);
    }

    private static void haltAtEndOfInput() {
        try {
            System.in.readAllBytes();
        } catch (IOException e) {
            System.err.println("the tether broke: " + e);
        }
        ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
        Runtime.getRuntime().halt(1);
    }
}
