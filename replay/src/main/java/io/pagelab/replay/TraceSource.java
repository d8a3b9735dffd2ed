package io.pagelab.replay;

import io.pagelab.replay.model.NextUses;
import io.pagelab.replay.work.Source;
import io.pagelab.replay.workload.PageSequence;
import io.pagelab.replay.workload.Workload;
import io.pagelab.replay.workload.WorkloadName;
import java.util.List;
import java.util.UUID;
import java.util.function.ObjDoubleConsumer;

/** One trace of a replay, with the policies and sizes that it is to meet. */
record TraceSource(UUID id, WorkloadName name, Policies policies, FrameCounts sizes)
        implements Source<TraceSource.Parsed> {
    /** What the runs of a trace share. {@code frames} has a count for each size. */
    record Parsed(PageSequence sequence, NextUses nextUses, List<Long> frames) {}

    /** Also checks the sizes that are shares of the trace's pages. */
    @Override
    public Parsed read(ObjDoubleConsumer<String> progress) {
        PageSequence sequence = Workload.of(name).load(share -> progress.accept("reading " + name.word(), share));
        try {
            List<Long> frames = sizes.asGiven(sequence.distinctPages());
            frames.forEach(count -> policies.checkPools(count, name.word() + " with " + count + " frames: "));
            return new Parsed(sequence, new NextUses(sequence), frames);
        } catch (RuntimeException | Error e) {
            sequence.close();
            throw e;
        }
    }

    @Override
    public void release(Parsed parsed) {
        parsed.sequence().close();
    }
}
