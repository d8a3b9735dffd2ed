package io.pagelab.stress;

import io.pagelab.replay.child.ClassPaths;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.openjdk.jcstress.Options;
import org.openjdk.jcstress.TestExecutor;
import org.openjdk.jcstress.infra.TestInfo;
import org.openjdk.jcstress.infra.collectors.TestResultCollector;
import org.openjdk.jcstress.infra.runners.TestConfig;
import org.openjdk.jcstress.infra.runners.TestList;
import org.openjdk.jcstress.os.AffinityMode;
import org.openjdk.jcstress.os.OSSupport;
import org.openjdk.jcstress.os.Scheduler;
import org.openjdk.jcstress.os.SchedulingClass;
import org.openjdk.jcstress.os.topology.FallbackTopology;
import org.openjdk.jcstress.os.topology.Topology;
import org.openjdk.jcstress.os.topology.TopologyParseException;
import org.openjdk.jcstress.vm.CompileMode;
import org.openjdk.jcstress.vm.VMSupport;

/**
 * The JVMs that JCStress starts for a job. Its own entry point tells neither what it means to run nor what has ended,
 * so this drives its executor directly. JCStress keeps what it probes in static fields: make one per JVM.
 */
final class Forks {
    private static final String CLASS_PATH = "java.class.path";

    private final Job job;
    private final Options options;
    private final AffinityMode affinity;
    private final Scheduler scheduler;
    private final List<TestConfig> schedule = new ArrayList<>();

    Forks(Job job) throws IOException, TopologyParseException {
        this.job = job;
        options = new Options(job.mode().options());
        if (!options.parse()) {
            throw new StressFailure("JCStress refuses its options");
        }
        probeFlags(options);
        if (VMSupport.getAvailableVMConfigs().isEmpty() || !VMSupport.compilerDirectivesAvailable()) {
            throw new StressFailure("this JVM does not start with the flags of the tests, which need HotSpot with C2");
        }
        // Unbound actors on a busy machine end up taking turns on one CPU, and never race. But JCStress binds them
        // by the machine's numbers, so it can do so only for a process that may use every CPU.
        Topology machine = Topology.get();
        boolean bind = machine.trustworthy() && machine.totalThreads() == job.cpus();
        if (bind) {
            OSSupport.init();
        }
        affinity = bind && OSSupport.affinitySupportAvailable() ? AffinityMode.LOCAL : AffinityMode.NONE;
        scheduler = new Scheduler(affinity == AffinityMode.LOCAL ? machine : new FallbackTopology(), job.cpus());
        job.tests().stream()
                .map(TestList::getInfo)
                .filter(test -> test.threads() <= job.cpus())
                .forEach(this::plan);
    }

    /** In the order in which they start. A test with more actors than there are CPUs has none. */
    List<TestConfig> schedule() {
        return List.copyOf(schedule);
    }

    void run(TestResultCollector results) throws IOException {
        // The executor takes from the end.
        new TestExecutor(options.verbosity(), results, scheduler).runAll(schedule.reversed());
    }

    /** JCStress starts twenty JVMs on this one's class path, and one of them reads all of it. Its own jar will do. */
    private static void probeFlags(Options options) {
        String classPath = System.setProperty(
                CLASS_PATH, ClassPaths.entryOf(VMSupport.class).toString());
        try {
            VMSupport.initFlags(options);
            VMSupport.detectAvailableVMConfigs(
                    options.isSplitCompilation(), options.getJvmArgs(), options.getJvmArgsPrepend());
        } finally {
            System.setProperty(CLASS_PATH, classPath);
        }
    }

    private void plan(TestInfo test) {
        SchedulingClass placing = placing(test);
        for (VMSupport.Config jvm : VMSupport.getAvailableVMConfigs()) {
            for (int compilers : pairings(test)) {
                for (int fork = 0; fork < count(jvm, compilers, test); fork++) {
                    schedule.add(new TestConfig(options, test, fork, jvm.args(), compilers, placing));
                }
            }
        }
    }

    /** A core for each actor and all on one node, as far as the machine allows. */
    private SchedulingClass placing(TestInfo test) {
        return scheduler.scheduleClasses(test.threads(), job.cpus(), affinity).stream()
                .max(Comparator.comparingInt(SchedulingClass::numCores)
                        .thenComparingInt(placing -> -placing.numNodes()))
                .orElseThrow(() -> new StressFailure("JCStress finds no CPUs for " + test.name()));
    }

    private int[] pairings(TestInfo test) {
        return job.mode().pairsCompilers()
                ? CompileMode.casesFor(test.threads(), VMSupport.c1Available(), VMSupport.c2Available())
                : new int[] {CompileMode.UNIFIED};
    }

    private int count(VMSupport.Config jvm, int compilers, TestInfo test) {
        if (!jvm.stress()) {
            return Math.max(1, job.mode().forks());
        }
        return CompileMode.hasC2(compilers, test.threads()) ? job.mode().shuffledForks() : 0;
    }
}
