package io.pagelab.monitor;

import java.lang.System.Logger.Level;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One pool's messages. Any thread may call any method, and no failure of the logger comes back to it. */
final class Log {
    private static final String ROOT = "io.pagelab";

    /** What can happen again and again. Each has its own allowance, so that a flood of one hides no other. */
    enum Topic {
        STORE(ROOT + ".store"),
        SHORTAGE(ROOT + ".memory"),
        KILL(ROOT + ".memory"),
        LEAK(ROOT + ".memory");

        private final String logger;

        Topic(String logger) {
            this.logger = logger;
        }
    }

    private final String prefix;
    private final Map<Topic, Allowance> allowances = new EnumMap<>(Topic.class);
    private volatile boolean posting;

    Log(String prefix, boolean posting) {
        this.prefix = prefix;
        this.posting = posting;
        for (Topic topic : Topic.values()) {
            allowances.put(topic, new Allowance(System.nanoTime()));
        }
    }

    /** At once, on this thread. */
    void write(Level level, String message, @Nullable Throwable cause) {
        deliver(ROOT, level, () -> message, cause);
    }

    /** A warning, unless the topic has had too many. It never waits. */
    void post(Topic topic, Supplier<String> message) {
        post(topic, message, null);
    }

    void post(Topic topic, Supplier<String> message, @Nullable Throwable cause) {
        long missed = admit(topic);
        if (missed != Allowance.REFUSED) {
            send(
                    topic,
                    Level.WARNING,
                    () -> message.get() + (missed > 0 ? " (and " + missed + " more like it)" : ""),
                    cause);
        }
    }

    /** As {@link Allowance#take}. */
    @SuppressWarnings("NullAway") // Every topic has one.
    long admit(Topic topic) {
        return posting ? allowances.get(topic).take(System.nanoTime()) : Allowance.REFUSED;
    }

    /** As {@link #post}, past the allowance. The message is worded on another thread, since it may call the user's code. */
    void send(Topic topic, Level level, Supplier<String> message, @Nullable Throwable cause) {
        if (posting) {
            Courier.carry(() -> deliver(topic.logger, level, message, cause));
        }
    }

    /** Ends all but {@link #write}. What was sent before is still delivered. */
    void mute() {
        posting = false;
    }

    private void deliver(String name, Level level, Supplier<String> message, @Nullable Throwable cause) {
        try {
            System.Logger logger = System.getLogger(name);
            if (logger.isLoggable(level)) {
                logger.log(level, prefix + message.get(), cause);
            }
        } catch (RuntimeException | Error broken) {
            // There is nowhere left to say so.
        }
    }
}
