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
        SparkConf settings = new SparkConf()
                .setMaster(master.url())
                .setIfMissing("spark.app.name", "pagelab")
                .set("spark.ui.showConsoleProgress", "false")
                // Interrupting the slower twin of a task would close the parsed trace that it shares with others.
                .set("spark.speculation", "false");
        if (!settings.contains("spark.log.level")) {
            // First, or Spark would put its own levels back when it next logs.
            settings.initializeLogIfNecessary(false, true);
            Configurator.setAllLevels("", Level.OFF);
        }
        if (master.isOnThisMachine()) {
            settings.setIfMissing("spark.ui.enabled", "false")
                    .setIfMissing("spark.driver.host", master.url().contains("[::1]") ? "[::1]" : "127.0.0.1");
        }
        return settings;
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
