package io.pagelab.cli;

import io.pagelab.PagePool;
import io.pagelab.config.PoolKeys;
import io.pagelab.latency.StoreMeter;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.load.Arrivals;
import io.pagelab.replay.load.Pace;
import io.pagelab.replay.load.StoreProfile;
import io.pagelab.replay.trace.TimeOptions;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of every command that runs against the clock: when operations are due, and how fast the store is. */
final class LoadArguments {
    @Option(
            names = "--rate",
            paramLabel = "N",
            order = 60,
            description =
                    "Operations a second, on average. Timestamps keep their shape, and are played faster or slower."
                            + " Default: the trace's own, or " + Arrivals.DEFAULT_RATE + ".")
    private Values.@Nullable Rate rate;

    @Option(
            names = "--bursts",
            paramLabel = "ON/PERIOD",
            order = 61,
            description =
                    "Crowds the operations of each period into its start, as in 20ms/100ms; none is a steady rate."
                            + " Either takes the place of the trace's timestamps.")
    private Values.@Nullable Shape shape;

    @Option(
            names = "--threads",
            paramLabel = "N",
            order = 62,
            description = "They take the operations in turn. Default: ${DEFAULT-VALUE}.")
    private int threads = 1;

    @Option(
            names = "--store",
            paramLabel = "NAME",
            order = 63,
            completionCandidates = Choices.Stores.class,
            description = "Measures and uses this store: ${COMPLETION-CANDIDATES}, or a plugin's. Default: file.")
    private @Nullable String store;

    @Option(
            names = "--store-latency",
            paramLabel = "READ[,WRITE]",
            order = 64,
            description = "Uses a made-up store that takes so long for a page, as in 100us or 80us,250us.")
    private Values.@Nullable Latency latency;

    @Option(
            names = "--store-bandwidth",
            paramLabel = "SIZE",
            order = 65,
            description = "Uses a made-up store that moves so much a second, as in 200MiB/s.")
    private Values.@Nullable Bandwidth bandwidth;

    @Option(
            names = "--time-column",
            paramLabel = "NAME",
            order = 82,
            description = "The column of a CSV trace that holds the timestamps, or none to ignore those of any trace."
                    + " Default: told from its header.")
    private @Nullable String timeColumn;

    @Option(
            names = "--time-unit",
            paramLabel = "UNIT",
            order = 82,
            description = "What that column counts in: s, ms, us or ns. Default: told from a name such as time_us.")
    private @Nullable String timeUnit;

    Pace pace() {
        return new Pace(
                rate == null ? null : rate.perSecond(),
                shape == null ? null : shape.at(),
                new TimeOptions(timeColumn, timeUnit));
    }

    int threads() {
        return threads;
    }

    /** The settings, with the store that the flag names. Call it once the plugins are installed. */
    ConfigFile applyTo(ConfigFile settings) {
        settings.requireSwapDirectory(measuresStore());
        if (store == null) {
            return settings;
        }
        if (!measuresStore()) {
            throw new BadInputException(
                    "--store names a real store, and --store-latency and --store-bandwidth describe a made-up one; give one or the other");
        }
        return settings.with(PoolKeys.STORE.name(), Choices.known("store", store, PagePool.stores()));
    }

    /** As the flags describe it, or else measured, which takes about a second. {@code settings} is from {@link #applyTo}. */
    StoreProfile store(ConfigFile settings, int pageSize) {
        if (measuresStore()) {
            return StoreMeter.measure(settings, pageSize);
        }
        return StoreProfile.given(
                latency == null ? Duration.ZERO : latency.read(),
                latency == null ? Duration.ZERO : latency.write(),
                bandwidth == null ? StoreProfile.UNLIMITED : bandwidth.bytesPerSecond());
    }

    private boolean measuresStore() {
        return latency == null && bandwidth == null;
    }
}
