package io.pagelab.replay;

import io.pagelab.error.OutOfFramesException;
import io.pagelab.replay.TraceSource.Parsed;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.model.Counts;
import io.pagelab.replay.model.Memory;
import io.pagelab.replay.plugin.Plugins;
import io.pagelab.replay.work.Task;
import io.pagelab.replay.workload.PageSequence;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;

/**
 * One workload under one policy at one size.
 *
 * @param size its place among the source's sizes, since a share becomes a count only once the trace is read
 */
record Run(TraceSource source, int size, String policy) implements Task<Parsed, Row> {
    @Override
    public Row run(Supplier<Parsed> input, ObjDoubleConsumer<String> progress) {
        Parsed parsed;
        try {
            parsed = input.get();
        } catch (BadInputException | UncheckedIOException e) {
            return new Row(String.valueOf(e.getMessage()), null, null, e);
        }
        String found = String.format(
                Locale.ROOT,
                "%,d accesses with checksum %08x",
                parsed.sequence().accesses(),
                parsed.sequence().checksum());
        long frames = parsed.frames().get(size);
        try {
            return new Row(found, replay(parsed, frames, progress), null, null);
        } catch (BadInputException e) {
            return new Row(found, null, null, e);
        } catch (Exception | Error e) {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException();
            }
            return new Row(found, null, ReplayFailure.of(trace(), policy, frames, e), null);
        }
    }

    private String trace() {
        return source.name().word();
    }

    private ReplayResult replay(Parsed parsed, long frames, ObjDoubleConsumer<String> progress) {
        PageSequence sequence = parsed.sequence();
        String activity = "replaying " + policy + " with " + frames + " frames";
        try (Memory memory = source.policies().memory(policy, parsed.nextUses(), sequence.distinctPages(), frames)) {
            for (int index = 0; index < sequence.batchCount(); index++) {
                if (Thread.currentThread().isInterrupted()) {
                    throw new CancellationException();
                }
                memory.replay(sequence.batch(index));
                progress.accept(activity, (index + 1.0) / sequence.batchCount());
            }
            return resultOf(memory.counts(), sequence, frames);
        } catch (OutOfFramesException e) {
            if (source.policies().limitsMemory()) {
                throw new BadInputException(
                        trace() + ": " + policy + " with " + frames + " frames: " + e.getMessage()
                                + "; add frames, or ease minTtl or swapLimit",
                        e);
            }
            throw e;
        }
    }

    private ReplayResult resultOf(Counts counts, PageSequence sequence, long frames) {
        Plugins.requireOwnVictims(policy, counts.victimsSought(), counts.fallbackEvictions());
        return new ReplayResult(
                trace(),
                sequence.accesses(),
                sequence.distinctPages(),
                policy,
                source.policies().reclaimerOf(policy),
                frames,
                counts.faults(),
                counts.writeBacks(),
                counts.directReclaims(),
                counts.fallbackEvictions(),
                counts.policyCounters(),
                counts.reclaimerCounters());
    }
}
