package io.pagelab.spark;

import io.pagelab.replay.plugin.Plugins;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.SparkFiles;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** The driver's plugins. They go by content, because Spark's files go by name and two jars may share one. */
record ShippedPlugins(Broadcast<List<byte[]>> jars) implements Serializable {
    /** An executor serves one application, so it installs them once. */
    private static @Nullable ClassLoader installed;

    /** Those of the calling thread. */
    static ShippedPlugins from(JavaSparkContext spark) {
        List<byte[]> contents = new ArrayList<>();
        for (Path jar : Plugins.jars()) {
            try {
                contents.add(Files.readAllBytes(jar));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return new ShippedPlugins(spark.broadcast(contents));
    }

    /** Makes them the calling thread's. Any thread of an executor may call it. */
    void install() throws IOException {
        synchronized (ShippedPlugins.class) {
            Thread thread = Thread.currentThread();
            if (installed == null) {
                List<Path> files = new ArrayList<>();
                for (byte[] jar : jars.value()) {
                    Path folder = Path.of(SparkFiles.getRootDirectory());
                    files.add(Files.write(Files.createTempFile(folder, "plugin-", ".jar"), jar));
                }
                thread.setContextClassLoader(ShippedPlugins.class.getClassLoader());
                Plugins _ = Plugins.install(files);
                installed = thread.getContextClassLoader();
            }
            thread.setContextClassLoader(installed);
        }
    }
}
