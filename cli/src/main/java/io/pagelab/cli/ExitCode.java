package io.pagelab.cli;

/** What scripts may rely on. */
final class ExitCode {
    static final int DONE = 0;
    static final int FINDING = 1;
    static final int BAD_INPUT = 2;
    static final int INCONCLUSIVE = 3;
    static final int FAILED = 4;

    private ExitCode() {}
}
