package io.pagelab.hunt.step.script;

import static io.pagelab.hunt.step.script.Scripts.QUOTA;
import static io.pagelab.hunt.step.script.Scripts.requireOneWinner;
import static io.pagelab.hunt.step.search.Party.party;
import static io.pagelab.hunt.step.turn.Violation.require;

import io.pagelab.hunt.step.search.Scene;
import io.pagelab.hunt.step.search.Script;
import io.pagelab.memory.NativeMemory;
import io.pagelab.quota.Account;
import io.pagelab.quota.Charges;
import java.util.List;

/** The accounts behind quotas, without a pool. */
final class ChargeScripts {
    private static final int FRAMES = 2;

    private ChargeScripts() {}

    static List<Script> all() {
        return List.of(
                new Script("two-charges", QUOTA, ChargeScripts::twoCharges),
                new Script("hand-over-vs-release", QUOTA, ChargeScripts::handOverVersusRelease)
                        .over("heir", "none", "another"),
                new Script("retire-vs-reserve", QUOTA, ChargeScripts::retireVersusReserve),
                new Script("two-copies-in-quota", QUOTA, ChargeScripts::twoCopiesInQuota));
    }

    private static void twoCharges(Scene scene) {
        var charges = new Charges(new NativeMemory(), FRAMES);
        Account account = charges.open(FRAMES);
        scene.race(
                party("one", () -> charges.adopt(0, 1, account)), party("other", () -> charges.adopt(1, 1, account)));
        require(
                account.charged() == FRAMES && account.slots() == FRAMES,
                "two frames are counted as %d, in a ring of %d",
                account.charged(),
                account.slots());
    }

    /** Frame 1 stays charged, so that a charge which is settled twice shows. */
    private static void handOverVersusRelease(Scene scene) {
        var charges = new Charges(new NativeMemory(), FRAMES);
        Account account = charges.open(FRAMES);
        Account another = charges.open(FRAMES);
        Account heir = "none".equals(scene.settings().get("heir")) ? null : another;
        charges.adopt(0, 1, account);
        charges.adopt(1, 1, account);
        scene.race(
                party("closer", () -> charges.handOver(0, account, heir)), party("evictor", () -> charges.release(0)));
        require(
                account.charged() == 1 && another.charged() == 0,
                "one frame is left, but the accounts count %d and %d",
                account.charged(),
                another.charged());
    }

    private static void retireVersusReserve(Scene scene) {
        var charges = new Charges(new NativeMemory(), FRAMES);
        Account account = charges.open(FRAMES);
        requireOneWinner(scene, () -> charges.tryRetire(account), () -> account.tryReserve(1));
    }

    /** A copy needs room for its original too, so this quota has room for one. */
    private static void twoCopiesInQuota(Scene scene) {
        Account account = new Charges(new NativeMemory(), FRAMES).open(FRAMES);
        requireOneWinner(scene, () -> account.tryBeginCopy(1), () -> account.tryBeginCopy(1));
    }
}
