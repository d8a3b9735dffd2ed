package io.pagelab.spark;

import java.util.Objects;

/** Spark's failures, without the stack traces that it puts into their messages. */
final class Failures {
    private Failures() {}

    static String inWords(Exception failure) {
        Throwable cause = Objects.requireNonNullElse(failure.getCause(), failure);
        String message = Objects.requireNonNullElse(cause.getMessage(), cause.toString());
        if (message.contains("UnsupportedClassVersionError")) {
            return "its workers run an older Java than pagelab's; point their JAVA_HOME at a JDK "
                    + Runtime.version().feature();
        }
        String reason = message.contains("stopped SparkContext")
                ? "its master did not answer, or ended the application; check that the address is a Spark master's"
                : message.lines().findFirst().orElse("");
        return reason + "; spark.log.level=WARN shows more";
    }
}
