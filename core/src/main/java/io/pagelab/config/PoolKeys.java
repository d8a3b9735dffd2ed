package io.pagelab.config;

import io.pagelab.fit.Fit;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** The settings that belong to no design. */
public final class PoolKeys {
    /** What a pool runs unless it is told otherwise, and so what the benchmarks measure. */
    public static final String DEFAULT_POLICY = "clock-backoff";

    /** Of the file's format. */
    public static final Key<String> VERSION = Key.text("version")
            .where("1"::equals, "1: this pagelab reads no other format, and a later one needs a newer pagelab");

    /** A line break in it could forge a line of the log, and a stray URL would show its password there. */
    public static final Key<String> NAME = Key.text("name")
            .where(
                    name -> !name.isEmpty()
                            && name.length() <= 200
                            && name.chars().noneMatch(Character::isISOControl),
                    "from 1 to 200 characters, with no control character")
            .where(name -> !name.contains("://"), "a name, and not a URL");

    public static final Key<Boolean> JMX = Key.flag("jmx");

    public static final Key<Integer> FRAMES = Key.integer("frames", 1, 1 << 30);
    public static final Key<Long> MEMORY = Key.bytes("memory").where(bytes -> bytes > 0, "above zero");
    public static final Key<Long> PAGE_SIZE =
            Key.bytes("pageSize").where(PoolKeys::isPageSize, "a power of two from 64 to 1GiB");
    public static final Key<Integer> EXPECTED_PAGES = Key.integer("expectedPages", 1, Integer.MAX_VALUE);

    /** The builder checks these three names, because it knows the providers. */
    public static final Key<String> POLICY = Key.text("policy");

    public static final Key<String> RECLAIMER = Key.text("reclaimer");
    public static final Key<String> STORE = Key.text("store");

    public static final Key<Path> SWAP_DIRECTORY = Key.path("swapDirectory");
    public static final Key<Long> SWAP_LIMIT = Key.bytes("swapLimit");
    public static final Key<Duration> STALL_LIMIT = limit("stallLimit");
    public static final Key<Duration> LATCH_LIMIT = limit("latchLimit");
    public static final Key<Duration> MIN_TTL = Key.duration("minTtl");
    public static final Key<Fit> FOLIO_FIT = Key.choice("folio.fit", Fit.class);
    public static final Key<Integer> FREE_BATCH = Key.integer("freeBatch", 1, 4096);
    public static final Key<Integer> READ_AHEAD = Key.integer("readAhead", 0, 511);
    public static final Key<Integer> WRITE_CLUSTER = Key.integer("writeCluster", 1, 64);

    public static final List<Key<?>> ALL = List.of(
            VERSION,
            NAME,
            JMX,
            FRAMES,
            MEMORY,
            PAGE_SIZE,
            EXPECTED_PAGES,
            POLICY,
            RECLAIMER,
            STORE,
            SWAP_DIRECTORY,
            SWAP_LIMIT,
            STALL_LIMIT,
            LATCH_LIMIT,
            MIN_TTL,
            FOLIO_FIT,
            FREE_BATCH,
            READ_AHEAD,
            WRITE_CLUSTER);

    private PoolKeys() {}

    public static boolean isPageSize(long bytes) {
        return bytes >= 64 && bytes <= 1 << 30 && Long.bitCount(bytes) == 1;
    }

    private static Key<Duration> limit(String name) {
        return Key.duration(name).where(Duration::isPositive, "above zero");
    }
}
