package io.pagelab.hunt.model;

import io.pagelab.hunt.model.subject.Model;
import io.pagelab.hunt.model.subject.Subject;
import java.lang.reflect.Field;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionResult;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;
import org.jetbrains.kotlinx.lincheck.execution.ResultWithClock;
import org.jetbrains.kotlinx.lincheck.strategy.LincheckFailure;
import org.jetbrains.kotlinx.lincheck.strategy.Strategy;
import org.jetbrains.kotlinx.lincheck.strategy.StrategyKt;
import org.jetbrains.kotlinx.lincheck.util.ExceptionResult;
import org.jetbrains.lincheck.datastructures.CTestConfiguration;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.verifier.LinearizabilityVerifier;
import org.jetbrains.lincheck.datastructures.verifier.Verifier;
import org.jspecify.annotations.Nullable;

/**
 * Runs the interleavings of a scenario, fewest switches first. Their order depends on nothing but the scenario and the
 * code, so a number names one. It steps Lincheck's strategy itself, because {@code Options.check} can neither count nor
 * stop on time. Use it while an {@link Agent} is installed.
 */
final class Explorer {
    /** Lincheck finds a loop that never ends by counting. Only an audit can reach this limit. */
    static final Duration HANG = Duration.ofMinutes(2);

    /** A loop that goes round this often has to be waiting. The longest that is not covers the bits of a word. */
    private static final int TURNS_OF_LOCK_FREE_LOOP = 100;

    /** Where waiting is allowed, the others run after this many turns. Every turn adds places to switch at. */
    private static final int TURNS_BEFORE_GIVING_WAY = 16;

    private static final int TURNS_OF_ENDLESS_LOOP = 2000;

    /** Lincheck's levels below this one only choose the thread that starts. */
    private static final int LEVEL_OF_ONE_SWITCH = 3;

    /**
     * How far one scenario was explored.
     *
     * @param interleavings with the one that failed
     * @param switches Lincheck has tried every way to place this many, or fewer
     */
    record Result(int interleavings, int switches, @Nullable LincheckFailure failure) {}

    private final Class<? extends Subject> subject;
    private final Class<?> specification;
    private final CTestConfiguration configuration;

    Explorer(Class<? extends Subject> subject, boolean obstructionFree) {
        this.subject = subject;
        this.specification = subject.getAnnotation(Model.class).specification();
        var options = new ModelCheckingOptions()
                .checkObstructionFreedom(obstructionFree)
                .enableAwaitLoopsAnalysis(false) // It takes some loops that only read for waits.
                .loopIterationsBeforeThreadSwitch(obstructionFree ? TURNS_OF_LOCK_FREE_LOOP : TURNS_BEFORE_GIVING_WAY)
                .loopBound(TURNS_OF_ENDLESS_LOOP)
                .invocationTimeout$lincheck(HANG.toMillis());
        Steps.guarantees().forEach(options::addGuarantee);
        this.configuration = options.createTestConfigurations(subject);
    }

    /** What the operations and the audit threw. The error that Lincheck unwinds a thread with is left out. */
    static List<Throwable> thrownIn(ExecutionResult results) {
        return results.getThreadsResultsWithClock().stream()
                .flatMap(List::stream)
                .map(ResultWithClock::getResult)
                .flatMap(result ->
                        result instanceof ExceptionResult thrown ? Stream.of(thrown.getThrowable()) : Stream.empty())
                .filter(thrown -> !thrown.getClass().getName().startsWith("org.jetbrains."))
                .toList();
    }

    /** Runs from one up to {@code most} interleavings. It stops at a failure, and when told. */
    Result explore(Scenario scenario, int most, BooleanSupplier stop) throws ReflectiveOperationException {
        var audit = new Actor(subject.getMethod("audit"), List.of());
        var judge = new Judge(specification == Void.class ? null : new LinearizabilityVerifier(specification));
        try (Strategy strategy = configuration.createStrategy(subject, scenario.forLincheck(audit), null)) {
            int done = 0;
            do {
                LincheckFailure failure = StrategyKt.runIteration(strategy, 1, judge);
                if (failure != null) {
                    return new Result(done + 1, 0, failure);
                }
                if (judge.judged == done) {
                    return new Result(done, Integer.MAX_VALUE, null); // There is no other.
                }
                done++;
            } while (done < most && !stop.getAsBoolean());
            return new Result(done, switchesCovered(strategy), null);
        }
    }

    /** The level that is in progress does not count. */
    private static int switchesCovered(Strategy strategy) throws ReflectiveOperationException {
        Field level = strategy.getClass().getDeclaredField("maxNumberOfSwitches");
        level.setAccessible(true);
        return Math.max(0, level.getInt(strategy) - LEVEL_OF_ONE_SWITCH);
    }

    private static final class Judge implements Verifier {
        private final @Nullable Verifier linearizability;
        private int judged;

        Judge(@Nullable Verifier linearizability) {
            this.linearizability = linearizability;
        }

        @Override
        public boolean verifyResults(ExecutionScenario scenario, ExecutionResult results) {
            judged++;
            return thrownIn(results).isEmpty()
                    && (linearizability == null || linearizability.verifyResults(scenario, results));
        }
    }
}
