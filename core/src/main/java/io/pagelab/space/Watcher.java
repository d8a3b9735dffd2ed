package io.pagelab.space;

/** Is told of the accesses to a {@link Space}. */
public interface Watcher {
    /** Called once for each page, by the thread that has just accessed it. It must not throw. */
    void accessed(Mapping mapping, long page, boolean write);
}
