package io.pagelab.hunt.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;

import io.pagelab.replay.child.ClassPaths;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.Field;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jetbrains.lincheck.jvm.agent.InstrumentationMode;
import org.jetbrains.lincheck.jvm.agent.LincheckInstrumentation;
import org.jetbrains.lincheck.jvm.agent.TransformationConfiguration;
import org.jetbrains.lincheck.jvm.agent.TransformationProfile;
import org.jetbrains.lincheck.util.Logger;

/** Lincheck's rewriting of classes, from {@link #install} until {@link #close}. A JVM has one at a time. */
final class Agent implements AutoCloseable {
    /** It reaches the boot class path only with the first installation, so nothing can link to it. */
    private static final String INJECTIONS = "sun.nio.ch.lincheck.Injections";

    /** By name, because its annotations are not on the class path, and the compiler would warn of each. */
    private static final String INSTALLER = "net.bytebuddy.agent.Installer";

    /** Unsafe refuses the fields of records and lambdas, and Lincheck then reads them by reflection. */
    private static final String HARMLESS = ".WARN. Failed to get \\w+ field .*offset for field .*";

    private Agent() {}

    static List<String> jvmArguments() {
        return List.of(
                "-javaagent:" + agentJar(), // Attaching it later would warn, and can time out on a busy machine.
                "-XX:TieredStopAtLevel=1", // Rewritten code is huge, and C2 would spend a short run on compiling it.
                "-XX:+UseSerialGC"); // Only one thread runs at a time.
    }

    static Agent install() throws ReflectiveOperationException {
        Log.WARNINGS.reset();
        if (!LincheckInstrumentation.INSTANCE.isInitialized()) {
            LincheckInstrumentation.INSTANCE.attachJavaAgentDynamically(null);
            Instrumentation instrumentation = LincheckInstrumentation.INSTANCE.getInstrumentation();
            openTheJdk(instrumentation);
            instrumentation.addTransformer(new StartingGate());
        }
        LincheckInstrumentation.INSTANCE.install(InstrumentationMode.MODEL_CHECKING);
        Field profile = LincheckInstrumentation.class.getDeclaredField("transformationProfile");
        profile.setAccessible(true);
        profile.set(null, new WithoutCollections(LincheckInstrumentation.INSTANCE.getTransformationProfile()));
        Class.forName(INJECTIONS).getMethod("enableThreadLocalEventTracking").invoke(null);
        return new Agent();
    }

    /** Lincheck only warns of a class that it cannot rewrite or a run that it cannot repeat, and would pass anyway. */
    void requireNoWarning() {
        List<String> warnings = Log.WARNINGS
                .toString(UTF_8)
                .lines()
                .filter(line -> line.startsWith("[") && !line.matches(HARMLESS))
                .distinct()
                .limit(4)
                .toList();
        if (!warnings.isEmpty()) {
            throw new IllegalStateException("Lincheck could not check this code: " + String.join("; ", warnings));
        }
    }

    @Override
    public void close() throws ReflectiveOperationException {
        Class.forName(INJECTIONS).getMethod("disableThreadLocalEventTracking").invoke(null);
        LincheckInstrumentation.INSTANCE.uninstall();
    }

    /** Lincheck follows every field of a subject, also through the JDK's own lambdas, which only reflection can read. */
    private static void openTheJdk(Instrumentation instrumentation) {
        Module base = Object.class.getModule();
        Set<Module> lincheck = Set.of(Logger.class.getModule());
        Map<String, Set<Module>> opened = base.getPackages().stream().collect(toMap(name -> name, _ -> lincheck));
        instrumentation.redefineModule(base, Set.of(), Map.of(), opened, Set.of(), Map.of());
    }

    private static Path agentJar() {
        try {
            return ClassPaths.entryOf(Class.forName(INSTALLER));
        } catch (ClassNotFoundException missing) {
            throw new IllegalStateException("the class path lacks the jar of Lincheck's agent", missing);
        }
    }

    /**
     * Leaves {@code java.util} alone, but for {@code java.util.concurrent}. Lincheck keeps its own books in those
     * collections, and once they are rewritten, that is where nearly all its time goes.
     */
    private record WithoutCollections(TransformationProfile usual) implements TransformationProfile {
        @Override
        public boolean shouldTransform(String type) {
            return (!type.startsWith("java.util.") || type.startsWith("java.util.concurrent."))
                    && usual.shouldTransform(type);
        }

        @Override
        public TransformationConfiguration getMethodConfiguration(String type, String method, String descriptor) {
            return usual.getMethodConfiguration(type, method, descriptor);
        }
    }

    /** Lincheck's logger keeps the stream that is standard error when it is first used. */
    private static final class Log {
        static final ByteArrayOutputStream WARNINGS = new ByteArrayOutputStream();

        static {
            PrintStream standard = System.err;
            System.setErr(new PrintStream(WARNINGS, true, UTF_8));
            try {
                Logger.INSTANCE.write("");
            } finally {
                System.setErr(standard);
            }
        }
    }
}
