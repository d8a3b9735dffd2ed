package io.pagelab.hunt.seed;

import io.pagelab.hunt.seed.AtomicCalls.Call;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A seed for each fence and each CAS. An id counts only within its method, so edits elsewhere do not change it. */
final class Sites {
    private Sites() {}

    static List<Seed> of(List<Source> core, Javac javac) throws IOException {
        var calls = new AtomicCalls(core, javac);
        Map<String, Integer> ordinals = new HashMap<>();
        List<Seed> seeds = new ArrayList<>();
        for (Call site : calls.sites()) {
            boolean fence = site.kind() == Fault.Kind.FENCE;
            Source file = site.text().file();
            String stem = file.className() + "." + site.method() + (fence ? ".fence" : ".cas");
            String id = stem + ordinals.merge(stem, 1, Integer::sum);
            seeds.add(new Seed(
                    id,
                    id,
                    site.kind(),
                    fence ? "The " + site.callee() + " is dropped." : "The CAS is a read, a comparison and a write.",
                    file.path() + ":" + site.line(),
                    (_, _) -> Weakening.of(site, calls)));
        }
        return seeds;
    }
}
