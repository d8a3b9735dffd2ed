package io.pagelab.spark;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.UserText;
import java.time.Duration;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.SparkConf;

/** Spark's settings: the user's, from {@code spark.*} properties, over ours. */
final class Settings {
    static final String WAIT = "spark.pagelab.wait";

    private Settings() {}

    /** Also silences Spark's log, unless the user has asked for it. */
    static SparkConf of(Master master) {
        if (System.getProperty("spark.log.level") == null) {
            silenceLog();
        }
        SparkConf settings = new SparkConf()
                .setMaster(master.url())
                .setIfMissing("spark.app.name", "pagelab")
                .set("spark.ui.showConsoleProgress", "false")
                // Interrupting the slower twin of a task would close the parsed trace that it shares with others.
                .set("spark.speculation", "false");
        if (master.isOnThisMachine()) {
            settings.setIfMissing("spark.ui.enabled", "false")
                    .setIfMissing("spark.driver.host", master.url().contains("[::1]") ? "[::1]" : "127.0.0.1");
        }
        return settings;
    }

    /** Spark logs while its classes load. Under spark-submit it also puts its own levels back, once. */
    private static void silenceLog() {
        Configurator.setAllLevels("", Level.OFF);
        new SparkConf().initializeLogIfNecessary(false, true);
        Configurator.setAllLevels("", Level.OFF);
    }

    /** For how long a job may have no executor. */
    static Duration patience(SparkConf settings) {
        String text = settings.get(WAIT, "60");
        if (!text.matches("[1-9]\\d{0,5}")) {
            throw new BadInputException(WAIT + " must be from 1 to 999999 seconds, not " + UserText.quote(text));
        }
        return Duration.ofSeconds(Long.parseLong(text));
    }
}
