package io.pagelab.bench.fork;

import java.nio.file.Path;

/**
 * The files through which a fork and its parent talk.
 *
 * @param folder the fork's working directory, one level below the {@link Workspace}
 */
record ForkFiles(Path folder) {
    Path keys() {
        return folder.resolveSibling("keys");
    }

    /** It exists only for a large data set. */
    Path sharedData() {
        return folder.resolveSibling("data");
    }

    /** It exists only if the fork takes {@link Turns}. */
    Path takesTurns() {
        return folder.resolve("takes-turns");
    }

    Path job() {
        return folder.resolve("job");
    }

    Path result(int threads) {
        return folder.resolve("result-" + threads);
    }

    Path failure() {
        return folder.resolve("failure");
    }

    Path log() {
        return folder.resolve("log");
    }
}
