package io.pagelab.spark;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.apache.spark.launcher.JavaModuleOptions;

/** An installation of Spark without anything of ours, and the processes of a test. All of them stay on loopback. */
final class Lab implements AutoCloseable {
    static final String LOOPBACK = "127.0.0.1";

    private static final Path LIB = Path.of("target/lib").toAbsolutePath();
    private static final Path JAR = LIB.resolve("pagelab-spark.jar");
    private static final String PAGELAB = "io.pagelab.cli.Pagelab";
    private static final List<String> QUICK_START = List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");
    private static final Pattern MASTER = Pattern.compile("Starting Spark master at (spark://\\S+)\\s");

    private final Path folder;
    private final Path home;
    private final Path tether;
    private final List<Jvm> started = new ArrayList<>();

    /** {@code folder} is the working directory of each process, but the executors. */
    Lab(Path folder) throws IOException {
        this.folder = folder;
        home = folder.resolve("spark-home");
        Path jars = Files.createDirectories(home.resolve("jars"));
        try (Stream<Path> files = Files.list(LIB)) {
            for (Path jar : files.filter(file -> !file.equals(JAR)).toList()) {
                Files.createSymbolicLink(jars.resolve(jar.getFileName()), jar);
            }
        }
        tether = copyClass(Tethered.class, folder.resolve("tether"));
    }

    /** Returns the root of a class path that holds this class alone. */
    static Path copyClass(Class<?> type, Path root) throws IOException {
        String file = type.getName().replace('.', '/') + ".class";
        Files.createDirectories(root.resolve(file).getParent());
        Files.copy(Path.of("target/test-classes", file), root.resolve(file));
        return root;
    }

    Path gate() {
        return folder.resolve("gate");
    }

    /** Returns its URL. */
    String master() throws Exception {
        Jvm master = spark("master.Master", "--host", LOOPBACK, "--port", "0", "--webui-port", "0");
        master.runUntil(() -> master.err().contains("I have been elected leader"));
        Matcher url = MASTER.matcher(master.err());
        if (!url.find()) {
            throw new AssertionError(master.err());
        }
        return url.group(1);
    }

    /** It offers one core. */
    Jvm worker(String master) throws IOException {
        String own = "--host %s --port 0 --webui-port 0 --cores 1 --memory 1g --work-dir work-%d %s";
        return spark(
                "worker.Worker", own.formatted(LOOPBACK, started.size(), master).split(" "));
    }

    /** As the launcher runs it without Spark, and so on our own versions of the libraries. */
    Jvm local(String line) throws IOException {
        Path cli = Path.of("../cli/target").toAbsolutePath();
        return start(
                List.of(launcherOptions()),
                cli + "/classes" + File.pathSeparator + cli + "/lib/*",
                PAGELAB,
                line.split(" "));
    }

    /** As the launcher runs it with {@code --spark}. */
    Jvm driver(String master, int patience, String line) throws IOException {
        List<String> options = new ArrayList<>(List.of(launcherOptions()));
        settings(patience).forEach(setting -> options.add("-D" + setting));
        return start(options, LIB + "/*", PAGELAB, (line + " --spark " + master).split(" "));
    }

    Jvm submit(String master, int patience, String line) throws IOException {
        List<String> arguments = new ArrayList<>(List.of("--master", master));
        settings(patience).forEach(setting -> arguments.addAll(List.of("--conf", setting)));
        arguments.add(JAR.toString());
        arguments.addAll(List.of(line.split(" ")));
        return spark("SparkSubmit", arguments.toArray(String[]::new));
    }

    List<Jvm> started() {
        return started;
    }

    private List<String> settings(int patience) {
        return List.of(
                Settings.WAIT + "=" + patience,
                // A tuning must model the driver's processors, whatever the executor's.
                "spark.executor.extraJavaOptions=-XX:ActiveProcessorCount=1 %s \"-D%s=%s\""
                        .formatted(String.join(" ", QUICK_START), Gated.GATE, gate()));
    }

    private static String launcherOptions() {
        return "@" + Path.of("../scripts/lib/jvm.options").toAbsolutePath();
    }

    private Jvm spark(String main, String... arguments) throws IOException {
        List<String> options = new ArrayList<>(List.of(JavaModuleOptions.defaultModuleOptionArray()));
        options.add("-Dspark.master.rest.enabled=false");
        options.add("-Dspark.worker.timeout=600"); // A stall must not pass for a death.
        return start(options, home + "/jars/*", "org.apache.spark.deploy." + main, arguments);
    }

    private Jvm start(List<String> options, String classPath, String main, String... arguments) throws IOException {
        String javaHome = System.getProperty("java.home");
        List<String> command = new ArrayList<>(List.of(javaHome + "/bin/java", "-Xmx512m"));
        command.addAll(QUICK_START);
        command.addAll(options);
        command.add("-Djava.io.tmpdir=" + Files.createDirectories(folder.resolve("tmp")));
        command.addAll(List.of("-cp", classPath + File.pathSeparator + tether, Tethered.class.getName(), main));
        command.addAll(List.of(arguments));
        Path out = folder.resolve(started.size() + ".out");
        Path err = folder.resolve(started.size() + ".err");
        var builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().keySet().removeIf(name -> name.startsWith("SPARK_"));
        builder.environment()
                .putAll(Map.of("JAVA_HOME", javaHome, "SPARK_HOME", home.toString(), "SPARK_SCALA_VERSION", "2.13"));
        if (main.endsWith("Master") || main.endsWith("Worker")) {
            // For their web pages. A driver must find its way to loopback by itself.
            builder.environment().put("SPARK_LOCAL_IP", LOOPBACK);
        }
        started.add(new Jvm(builder.start(), out, err));
        return started.getLast();
    }

    @Override
    public void close() throws IOException {
        started.reversed().forEach(Jvm::kill);
        // JUnit would warn of each link.
        PathUtils.deleteDirectory(home);
    }
}
