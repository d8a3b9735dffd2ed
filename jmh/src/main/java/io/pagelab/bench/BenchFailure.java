package io.pagelab.bench;

import java.util.List;

/**
 * A fork that crashed, hung or failed a check.
 *
 * @param fork such as "read, pagelab clock, 10 % resident"
 * @param threads the thread counts whose rows it did not finish
 */
public record BenchFailure(String fork, List<Integer> threads, String reason) {
    /** One line that names the rows and the cause. */
    public String message() {
        return fork + (threads.isEmpty() ? "" : ", threads " + threads) + ": " + reason;
    }
}
