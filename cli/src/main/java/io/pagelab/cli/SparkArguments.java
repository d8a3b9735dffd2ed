package io.pagelab.cli;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.work.Cluster;
import io.pagelab.replay.work.Workers;
import io.pagelab.replay.workload.Workload;
import java.io.PrintWriter;
import java.util.List;
import java.util.ServiceLoader;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag of every command that can spread its work over a cluster. */
final class SparkArguments {
    @Option(
            names = "--spark",
            paramLabel = "MASTER",
            order = 86,
            description = "Use this Spark cluster, as in spark://host:7077, and not local threads. Its workers read"
                    + " the traces themselves. It needs the optional Spark module.")
    private @Nullable String master;

    boolean isGiven() {
        return master() != null;
    }

    /** Checks what it can at once. The function opens the workers, and tells its argument of a wait. */
    Function<ObjDoubleConsumer<String>, Workers> workers(List<String> traces, PrintWriter err) {
        String url = master();
        if (url == null) {
            return _ -> Workers.local();
        }
        for (String trace : traces) {
            if (Workload.namesPipe(trace)) {
                throw new BadInputException(
                        trace + ": Spark's workers cannot read this machine's pipe; save the trace to a file");
            }
        }
        Cluster cluster = ServiceLoader.load(Cluster.class, Cluster.class.getClassLoader())
                .findFirst()
                .orElseThrow(() -> new BadInputException("--spark needs the Spark module, which this installation"
                        + " lacks. In a checkout, scripts/pagelab builds it on first use; or run mvn -Pspark -DskipTests"
                        + " package there, and copy spark/target/lib to the folder spark beside this installation's"
                        + " lib. See docs/spark.md"));
        return progress -> {
            progress.accept("waiting for Spark at " + url, 0);
            return cluster.connect(url, news -> Pagelab.tell(err, news));
        };
    }

    /** {@code spark-submit} hands its master over in a property. */
    private @Nullable String master() {
        return master != null ? master : System.getProperty("spark.master");
    }
}
