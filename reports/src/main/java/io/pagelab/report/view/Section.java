package io.pagelab.report.view;

import java.util.ArrayList;
import java.util.List;

/**
 * One headed part of a document.
 *
 * @param introduction may be empty; only the page shows it
 */
public record Section(String title, String introduction, List<Block> blocks) {
    /** The blocks in their order, with each run of charts in one group, which a wide page sets side by side. */
    public List<List<Block>> groups() {
        List<List<Block>> groups = new ArrayList<>();
        for (Block block : blocks) {
            if (groups.isEmpty()
                    || !isNarrow(block)
                    || !isNarrow(groups.getLast().getFirst())) {
                groups.add(new ArrayList<>());
            }
            groups.getLast().add(block);
        }
        return groups;
    }

    private static boolean isNarrow(Block block) {
        return block instanceof Bars || block instanceof Chart || block instanceof Plot;
    }
}
