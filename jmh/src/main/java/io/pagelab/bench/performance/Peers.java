package io.pagelab.bench.performance;

import static io.pagelab.bench.cache.CacheSettings.ALL_RESIDENT;
import static io.pagelab.bench.performance.Work.Side.CAFFEINE;
import static io.pagelab.bench.performance.Work.Side.MMAP;
import static io.pagelab.bench.performance.Work.Side.MUNINN;
import static io.pagelab.bench.performance.Work.Side.PAGELAB;
import static io.pagelab.bench.performance.Work.Side.RAW;

import io.pagelab.bench.fork.Timing;
import io.pagelab.bench.performance.Chapter.Exhibit;
import io.pagelab.bench.performance.Work.Side;
import io.pagelab.bench.performance.Work.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Ratios that have no target. */
record Peers(String title, String introduction, List<Match> all, Timing timing) implements Chapter {
    record Match(Work work, List<Side> peers) {}

    static Peers others(Source source, Timing timing) {
        return new Peers(
                "Other peers, pins and copies",
                "Million operations a second. Muninn has no pin for readers, so in that row it reads optimistically"
                        + " and keeps no writer out.",
                List.of(
                        new Match(new Work("read", ALL_RESIDENT, source), List.of(MMAP, CAFFEINE)),
                        new Match(new Work("mixed", 10, source), List.of(CAFFEINE, MMAP, RAW)),
                        new Match(new Work("pin", ALL_RESIDENT, source), List.of(MUNINN)),
                        new Match(new Work("copy", ALL_RESIDENT, source), List.of(MUNINN, RAW))),
                timing);
    }

    static Peers large(Source source, Timing timing) {
        return new Peers(
                "A large data set",
                "Million operations a second. Forks over more than 512 MiB run one after the other and not in turns,"
                        + " in an order that reverses with each round.",
                List.of(
                        new Match(new Work("read", ALL_RESIDENT, source), List.of(MUNINN)),
                        new Match(new Work("read", 10, source), List.of(MUNINN))),
                timing);
    }

    @Override
    public void measureRound(Matches matches) throws IOException, InterruptedException {
        for (Match match : all) {
            matches.play(
                    match.work(),
                    timing,
                    Stream.concat(Stream.of(PAGELAB), match.peers().stream()).toList());
        }
    }

    @Override
    public List<Exhibit> exhibits(Matches matches) {
        List<Comparison> rows = new ArrayList<>();
        for (Match match : all) {
            match.peers().forEach(peer -> rows.addAll(matches.compareSpeeds(match.work(), PAGELAB, peer, null)));
        }
        return List.of(new Exhibit(title, introduction, rows));
    }
}
