package io.pagelab.tune;

import io.pagelab.error.OutOfFramesException;
import io.pagelab.latency.LiveRun;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.load.Outcome;
import io.pagelab.replay.load.RunFailedException;
import io.pagelab.replay.load.Scenario;

/** Plays a stretch with some settings. It throws {@link OutOfFramesException} if they leave the pool out of memory. */
interface Runner {
    Outcome run(Scenario stretch, ConfigFile settings);

    /** Real threads in real time. For one thread. */
    final class Live implements Runner {
        private boolean wantsRehearsal;

        Live(boolean rehearses) {
            wantsRehearsal = rehearses;
        }

        @Override
        public Outcome run(Scenario stretch, ConfigFile settings) {
            try {
                if (wantsRehearsal) {
                    LiveRun.rehearse(stretch, settings);
                    wantsRehearsal = false;
                }
                return LiveRun.run(stretch, settings, (_, _) -> {}).outcome();
            } catch (RunFailedException failure) {
                throw failure.getCause() instanceof OutOfFramesException shortage ? shortage : failure;
            }
        }
    }
}
