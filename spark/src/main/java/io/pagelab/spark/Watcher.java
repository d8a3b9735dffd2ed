package io.pagelab.spark;

import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.apache.spark.ExecutorLostFailure;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;

/** Counts the parts that finish, and tells of each executor that takes some with it. Spark calls it from one thread. */
final class Watcher extends SparkListener {
    private final Consumer<String> news;
    private final Set<String> lost = new HashSet<>();
    private final AtomicInteger finished = new AtomicInteger();

    Watcher(Consumer<String> news) {
        this.news = news;
    }

    /** Since the application began. It may lag a little. Any thread may call it. */
    int finished() {
        return finished.get();
    }

    @Override
    public void onTaskEnd(SparkListenerTaskEnd end) {
        if (end.taskInfo().successful()) {
            finished.incrementAndGet();
        } else if (end.reason() instanceof ExecutorLostFailure failure && lost.add(failure.execId())) {
            news.accept("Spark lost executor " + failure.execId() + " on "
                    + end.taskInfo().host() + "; its unfinished runs start again");
        }
    }
}
