package io.pagelab.hunt.step.script;

import static io.pagelab.hunt.step.search.Party.party;
import static io.pagelab.hunt.step.turn.Violation.require;

import io.pagelab.PagePool;
import io.pagelab.hunt.step.search.Catalog;
import io.pagelab.hunt.step.search.Scene;
import io.pagelab.hunt.step.search.Script;
import io.pagelab.stress.suite.Trimmer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** Every script, and what they have in common. */
public final class Scripts implements Catalog {
    static final String WHOLE_READS = "a read returns whole bytes of its page, never older than a completed write";
    static final String ONE_OWNER = "every frame, swap slot and table has just the owners that it counts";
    static final String PINS_HOLD = "a pinned page keeps its frame";
    static final String DIRTY_STAYS = "a dirty page is clean only once its store has its bytes";
    static final String RIGHTS_END = "no access that starts after an unmap, a protect or a fork uses the old right";
    static final String QUOTA = "a space stays within its quota, and each charge is settled once";

    static final String XNU = "xnu";

    @Override
    public List<Script> scripts() {
        return Stream.of(
                        PageScripts.all(),
                        RightsScripts.all(),
                        SharingScripts.all(),
                        CloseScripts.all(),
                        DesignScripts.all(),
                        CompactorScripts.all(),
                        SizeScripts.all(),
                        HandleScripts.all(),
                        PartScripts.all(),
                        ChargeScripts.all(),
                        GuardScripts.all(),
                        ClaimScripts.all(),
                        WordScripts.all(),
                        GrowthScripts.all(),
                        FreezeScripts.all())
                .flatMap(List::stream)
                .toList();
    }

    /** Opens a pool of any design. {@code xnu} gets its own policy, a codec, and a short wait for its scan. */
    static PagePool openDesign(Scene scene, String settings) {
        boolean isXnu = XNU.equals(scene.settings().get("reclaimer")) || settings.contains("reclaimer=" + XNU);
        return scene.open(
                isXnu ? "policy=xnu xnu.waitLimit=5ms " + settings : settings, pool -> pool.codec(new Trimmer()));
    }

    /** Returns whether the action went through. It may end in {@code refusal}, but in no other exception. */
    static boolean tolerate(Class<? extends RuntimeException> refusal, Runnable action) {
        try {
            action.run();
            return true;
        } catch (RuntimeException thrown) {
            if (!refusal.isInstance(thrown)) {
                throw thrown;
            }
            return false;
        }
    }

    /** Races two attempts, of which exactly one must succeed. */
    static void requireOneWinner(Scene scene, BooleanSupplier one, BooleanSupplier other) {
        List<Boolean> won = new ArrayList<>();
        scene.race(
                party("one", () -> won.add(one.getAsBoolean())), party("other", () -> won.add(other.getAsBoolean())));
        require(won.contains(true) && won.contains(false), "one of the two should succeed, but they got %s", won);
    }
}
