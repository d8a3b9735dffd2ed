package io.pagelab.redis;

import io.pagelab.config.Config;
import io.pagelab.config.Key;
import io.pagelab.config.Units;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The settings of the {@code redis} store, with their defaults. Immutable. */
public final class RedisSettings {
    private static final Key<RedisUrl> URL = new Key<>("redis.url", RedisUrl::parse);
    private static final Key<Path> CA_FILE = Key.path("redis.caFile");
    private static final Key<String> PREFIX = new Key<>("redis.prefix", RedisSettings::parsePrefix);
    private static final Key<Duration> TIMEOUT = new Key<>("redis.timeout", RedisSettings::parseTimeout);
    private static final Key<Integer> RETRIES = Key.integer("redis.retries", 0, 100);
    private static final Key<Integer> BATCH = Key.integer("redis.batch", 1, 1024);
    private static final Key<Integer> CONNECTIONS = Key.integer("redis.connections", 1, 1024);

    public static final List<Key<?>> KEYS = List.of(URL, CA_FILE, PREFIX, TIMEOUT, RETRIES, BATCH, CONNECTIONS);

    /** A batch is copied to the heap, so by default one of large pages is shorter. */
    private static final int USUAL_BATCH_BYTES = 1 << 20;

    private final Config config;
    private final RedisUrl url;

    RedisSettings(Config config) {
        RedisUrl given = config.find(URL);
        if (given == null) {
            throw new IllegalArgumentException(
                    "the redis store needs the setting " + URL.name() + ", such as redis://:password@host:6379");
        }
        if (!given.tls() && config.find(CA_FILE) != null) {
            throw new IllegalArgumentException(
                    CA_FILE.name() + " is for TLS, but " + URL.name() + " does not start with rediss://");
        }
        this.config = config;
        this.url = given;
    }

    RedisUrl url() {
        return url;
    }

    @Nullable
    Path caFile() {
        return config.find(CA_FILE);
    }

    String prefix() {
        return config.get(PREFIX, "pagelab");
    }

    Duration timeout() {
        return config.get(TIMEOUT, Duration.ofSeconds(1));
    }

    int retries() {
        return config.get(RETRIES, 2);
    }

    int batch(int pageSize) {
        return config.get(BATCH, Math.clamp(USUAL_BATCH_BYTES / pageSize, 1, 64));
    }

    int connections() {
        return config.get(CONNECTIONS, 16);
    }

    /** Nothing that means something in a pattern, or is a cluster's hash tag. */
    private static String parsePrefix(String text) {
        if (!text.matches("[\\w.:-]{1,100}")) {
            throw new IllegalArgumentException("up to 100 letters, digits and the signs _ . : -");
        }
        return text;
    }

    private static Duration parseTimeout(String text) {
        Duration timeout = Units.duration(text);
        if (timeout.toMillis() < 1 || timeout.compareTo(Duration.ofHours(1)) > 0) {
            throw new IllegalArgumentException("a time from 1ms to 60min");
        }
        return timeout;
    }
}
