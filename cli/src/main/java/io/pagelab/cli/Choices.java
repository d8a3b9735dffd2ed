package io.pagelab.cli;

import io.pagelab.PagePool;
import io.pagelab.replay.Replay;
import io.pagelab.replay.trace.TraceFormat;
import io.pagelab.stress.StressPlan;
import java.util.Collection;
import java.util.Iterator;
import java.util.function.Supplier;

/** The names that a flag takes, as its help lists them. They come from the modules, so the help cannot fall behind. */
abstract class Choices implements Iterable<String> {
    /** Asked only for the help, because looking for providers would slow the start of every command. */
    private final Supplier<Collection<String>> names;

    private Choices(Supplier<Collection<String>> names) {
        this.names = names;
    }

    @Override
    public Iterator<String> iterator() {
        return names.get().iterator();
    }

    static final class Formats extends Choices {
        Formats() {
            super(TraceFormat::names);
        }
    }

    static final class ReplayPolicies extends Choices {
        ReplayPolicies() {
            super(Replay::policies);
        }
    }

    static final class PoolPolicies extends Choices {
        PoolPolicies() {
            super(PagePool::policies);
        }
    }

    static final class Reclaimers extends Choices {
        Reclaimers() {
            super(PagePool::reclaimers);
        }
    }

    static final class StressModes extends Choices {
        StressModes() {
            super(StressPlan::modes);
        }
    }

    static final class Stores extends Choices {
        Stores() {
            super(PagePool::stores);
        }
    }
}
