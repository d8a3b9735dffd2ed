package io.pagelab.replay.load;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.trace.TimeOptions;
import io.pagelab.replay.work.Source;
import io.pagelab.replay.workload.Workload;
import io.pagelab.replay.workload.WorkloadName;
import java.util.UUID;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/** A scenario for tasks. This process uses it as it is; another reads the workload, and must arrive at the same. */
public final class ScenarioSource implements Source<Scenario> {
    private static final long serialVersionUID = 1L;

    private final transient @Nullable Scenario original;
    private final UUID id = UUID.randomUUID();
    private final WorkloadName workload;
    private final TimeOptions times;
    private final int length;
    private final Scenario.Cut cut;
    private final long checksum;

    /** Null for the trace's own timestamps, at {@link #speed}. */
    @SuppressWarnings("serial") // Every made-up shape is serializable.
    private final @Nullable Arrivals shape;

    private final double speed;

    public ScenarioSource(Scenario scenario) {
        original = scenario;
        workload = scenario.excerpt().origin();
        times = scenario.excerpt().times();
        length = scenario.excerpt().length();
        cut = scenario.cut();
        checksum = scenario.checksum();
        shape = scenario.arrivals() instanceof Timestamps ? null : scenario.arrivals();
        speed = scenario.arrivals() instanceof Timestamps own ? own.speed() : 1;
    }

    @Override
    public UUID id() {
        return id;
    }

    @Override
    public Scenario read(ObjDoubleConsumer<String> progress) {
        if (original != null) {
            return original;
        }
        Excerpt excerpt;
        try {
            excerpt = Excerpt.of(Workload.of(workload), length, times);
        } catch (BadInputException e) {
            throw new BadInputException("on a worker, " + e.getMessage(), e);
        }
        if (excerpt.length() != length) {
            throw differs();
        }
        Arrivals arrivals = shape != null
                ? shape
                : excerpt.timestamps().orElseThrow(this::differs).atSpeed(speed);
        Scenario scenario = cut.of(excerpt, arrivals);
        if (scenario.checksum() != checksum) {
            throw differs();
        }
        return scenario;
    }

    private BadInputException differs() {
        return new BadInputException(workload.word() + ": a worker's copy differs from the one on this machine");
    }
}
