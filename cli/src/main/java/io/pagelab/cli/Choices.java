package io.pagelab.cli;

import io.pagelab.PagePool;
import io.pagelab.bench.cache.Implementation;
import io.pagelab.bench.performance.Performance;
import io.pagelab.bench.profile.AsyncProfiler;
import io.pagelab.hunt.HuntPlan;
import io.pagelab.replay.Replay;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.study.Studies;
import io.pagelab.replay.trace.TraceFormat;
import io.pagelab.replay.tune.Space;
import io.pagelab.stress.StressPlan;
import java.util.Collection;
import java.util.Iterator;
import java.util.function.Supplier;

/** The names that a flag takes, for its help and completion. They come from the modules, so neither falls behind. */
abstract class Choices implements Iterable<String> {
    /** Asked only when needed, because looking for providers would slow the start of every command. */
    private final Supplier<Collection<String>> names;

    private Choices(Supplier<Collection<String>> names) {
        this.names = names;
    }

    @Override
    public Iterator<String> iterator() {
        return names.get().iterator();
    }

    /** Returns {@code name}, or refuses it and lists the choices. */
    static String known(String kind, String name, Collection<String> choices) {
        if (!choices.contains(name)) {
            throw BadInputException.unknown(kind, name, choices);
        }
        return name;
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

    static final class TunableReclaimers extends Choices {
        TunableReclaimers() {
            super(() -> Space.RECLAIMERS);
        }
    }

    static final class Implementations extends Choices {
        Implementations() {
            super(() -> Implementation.installed().stream()
                    .map(Implementation::name)
                    .toList());
        }
    }

    static final class ProfileEvents extends Choices {
        ProfileEvents() {
            super(() -> AsyncProfiler.EVENTS);
        }
    }

    static final class PerformanceSections extends Choices {
        PerformanceSections() {
            super(() -> Performance.CHAPTERS);
        }
    }

    static final class StudyNames extends Choices {
        StudyNames() {
            super(Studies::names);
        }
    }

    static final class HuntMethods extends Choices {
        HuntMethods() {
            super(HuntPlan::methods);
        }
    }
}
