package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.table.Entry;
import io.pagelab.table.PageTable;
import io.pagelab.table.Tables;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

@JCStressTest
@Description(
        "One thread looks up a page's leaf and then holds it, while another frees those tables and reuses them for a distant page.")
@Outcome(id = "own leaf, sound", expect = ACCEPTABLE, desc = "A stale link is noticed, and the walk starts again.")
@Outcome(id = "foreign leaf, .*", expect = FORBIDDEN, desc = "A stale link leads to the other page's leaf.")
@Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
@State
public class TableReuseStress {
    private static final int REUSES = 32;
    private static final int WALKS = 1024;
    private static final long PAGE = 0;

    /** Under another entry of the root, and under the same entry of its middle table. */
    private static final long DISTANT_PAGE = (long) Tables.ENTRIES * Tables.ENTRIES;

    private final TinyPool pool = TinyPool.withThreeLevels(1);
    private final PageTable pageTable = pool.engine().parts().spaces().home().pageTable();

    @Actor
    public void reuser() {
        for (int reuse = 0; reuse < REUSES; reuse++) {
            int leaf = pageTable.holdLeaf(reuse % 2 == 0 ? PAGE : DISTANT_PAGE, Entry.EMPTY);
            Jitter.pause();
            pageTable.release(leaf);
        }
    }

    @Actor
    public void walker(LL_Result r) {
        boolean own = true;
        long checked = Entry.EMPTY;
        for (int walk = 0; walk < WALKS; walk++) {
            long link = pageTable.findLeaf(PAGE);
            if (link != Entry.EMPTY && link != checked) {
                Jitter.pause();
                own &= holdsOwnLeaf(link);
                checked = link;
            }
        }
        r.r1 = own ? "own leaf" : "foreign leaf";
    }

    @Arbiter
    public void judge(LL_Result r) {
        r.r2 = pool.audit();
    }

    /** What a fault does with the link in its TLB. A leaf that is held cannot move, so a fresh walk must agree. */
    private boolean holdsOwnLeaf(long link) {
        int leaf = pageTable.holdLeaf(PAGE, link);
        long fresh = pageTable.findLeaf(PAGE);
        pageTable.release(leaf);
        return fresh != Entry.EMPTY && Entry.table(fresh) == leaf;
    }
}
