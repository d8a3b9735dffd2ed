package io.pagelab.replay.work;

import java.util.function.Consumer;

/** The service that the optional Spark module provides. */
public interface Cluster {
    /**
     * Returns once a worker has run a first task.
     *
     * @param master as Spark writes it
     * @param news gets a line, from any thread, when something befalls the cluster
     */
    Workers connect(String master, Consumer<String> news);
}
