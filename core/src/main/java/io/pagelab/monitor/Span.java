package io.pagelab.monitor;

/**
 * Events that are under way, in types that do not need the module {@code jdk.jfr}. The thread that began one finishes it,
 * which never throws, so it may hold a page.
 */
public final class Span {
    private Span() {}

    public interface Fault {
        void finish(Object region, long page, boolean refault);
    }

    public interface DirectReclaim {
        void finish(int frames, boolean succeeded);
    }

    public interface Aging {
        void finish(long generation, long tablesWalked, long tablesSkipped);
    }
}
