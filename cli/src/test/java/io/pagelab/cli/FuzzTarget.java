package io.pagelab.cli;

import static io.pagelab.replay.trace.TraceFormat.ADDRESS;
import static io.pagelab.replay.trace.TraceFormat.ARC;
import static io.pagelab.replay.trace.TraceFormat.CACHE2K;
import static io.pagelab.replay.trace.TraceFormat.CSV;
import static io.pagelab.replay.trace.TraceFormat.LACKEY;
import static io.pagelab.replay.trace.TraceFormat.LINES;
import static io.pagelab.replay.trace.TraceFormat.MSR;
import static io.pagelab.replay.trace.TraceFormat.ORACLE_GENERAL;
import static io.pagelab.replay.trace.TraceFormat.PAGELAB;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.trace.TimeOptions;
import io.pagelab.replay.trace.TraceOptions;
import io.pagelab.replay.trace.TraceOptions.Blocks;
import io.pagelab.replay.tune.Journal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.apache.commons.io.function.IOConsumer;

/**
 * The ways in which each kind of file is read. A reading may succeed, or throw what the command line turns into exit 2.
 * Anything else is a fault. Each target has a folder of seeds, by which {@code scripts/fuzz} knows it.
 */
enum FuzzTarget {
    TRACE_DETECTED(Readings.trace(TraceOptions.DEFAULT), Readings.lenientTrace(null)),
    TRACE_PACKED(Readings.trace(TraceOptions.DEFAULT), Readings.lenientTrace(null)),
    TRACE_RECORDS(
            Readings.lenientTrace(LINES),
            Readings.lenientTrace(ADDRESS),
            Readings.lenientTrace(LACKEY),
            Readings.lenientTrace(ARC),
            Readings.lenientTrace(PAGELAB)),
    TRACE_BINARY(Readings.trace(TraceOptions.DEFAULT.withFormat(CACHE2K)), Readings.lenientTrace(ORACLE_GENERAL)),
    TRACE_TABLES(
            Readings.trace(TraceOptions.DEFAULT.withColumn("key")),
            Readings.trace(TraceOptions.DEFAULT.withColumn("1")),
            Readings.trace(new TraceOptions(CSV, "3", "2", null, false)),
            Readings.trace(new TraceOptions(MSR, null, null, Blocks.ALL, false))),
    TRACE_TIMES(
            Readings.timedTrace(TraceOptions.DEFAULT.withColumn("key"), TimeOptions.DEFAULT),
            Readings.timedTrace(TraceOptions.DEFAULT.withColumn("2"), new TimeOptions("1", "ms"))),
    TRACE_LONG(Readings.trace(TraceOptions.DEFAULT), Readings.trace(TraceOptions.DEFAULT.withColumn("key"))),
    JMH_JSON(Readings::compareWithItself, Readings::compareWithBaseline),
    JMH_CSV(Readings::compareWithItself, Readings::compareWithBaseline),
    JMH_TEXT(Readings::compareWithItself, Readings::compareWithBaseline),
    JMH_LONG(Readings::compareWithBaseline),
    RESULTS(Readings::compareWithItself, Readings::merge, Readings::stressResults, Readings::benchResults),
    THRESHOLDS(Readings::thresholds),
    SETTINGS(ConfigFile::read),
    JOURNAL(file -> Journal.open(file.getParent(), false).close());

    /** More than any reader's buffer holds. */
    private static final int LONG_BYTES = 140_000;

    private final List<IOConsumer<Path>> readings;

    @SafeVarargs
    FuzzTarget(IOConsumer<Path>... readings) {
        this.readings = List.of(readings);
    }

    static FuzzTarget named(String name) {
        return valueOf(name.toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    /** Puts the input into a file in {@code folder}, and returns whether any reading took it. */
    boolean accepts(byte[] input, Path folder) throws IOException {
        Path file = folder.resolve(this == JOURNAL ? Journal.FILE_NAME : "input");
        // Overwriting a file would make ext4 wait for the disk.
        Files.deleteIfExists(file);
        Files.write(file, this == TRACE_LONG || this == JMH_LONG ? stretched(input) : input);
        boolean accepted = false;
        for (IOConsumer<Path> reading : readings) {
            try {
                reading.accept(file);
                accepted = true;
            } catch (RuntimeException refusal) {
                if (!Causes.isBadInput(refusal)) {
                    throw refusal;
                }
            }
        }
        return accepted;
    }

    /** Repeats what stands between two tildes, since a fuzzer would never grow an input to the readers' limits. */
    private static byte[] stretched(byte[] input) {
        String[] parts = new String(input, ISO_8859_1).split("~", 3);
        return parts.length < 3 || parts[1].isEmpty()
                ? input
                : (parts[0] + parts[1].repeat(LONG_BYTES / parts[1].length()) + parts[2]).getBytes(ISO_8859_1);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
