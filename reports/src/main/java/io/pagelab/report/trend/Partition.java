package io.pagelab.report.trend;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.statistics.distribution.FDistribution;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * Points cut into levels and slopes. Optimal partitioning proposes the pieces, and every cut and slope must then pass
 * an F test. A permutation test cannot serve here: ten points have too few orders to give a p-value as small as a
 * suite of many rows needs.
 */
final class Partition {
    static final int SHORTEST_LEVEL = 3;
    private static final int SHORTEST_SLOPE = 5;

    /** What a cut or a slope must explain to be proposed, in variances for each unit of log(points). */
    private static final double PENALTY = 3;

    private final Points points;
    private final double leastNoise;
    private final List<Piece> pieces;

    /** One piece in place of {@code replaced} pieces, and how likely noise alone makes it fit that much worse. */
    private record Simplification(int index, int replaced, Piece piece, double chance) {}

    /**
     * Cuts the points.
     *
     * @param roughNoise a first guess at the standard deviation
     * @param level the chance that noise alone leaves a cut or a slope
     */
    Partition(Points points, double roughNoise, double leastNoise, double level) {
        this.points = points;
        this.leastNoise = leastNoise;
        pieces = cheapest(points, PENALTY * Math.log(points.size()) * roughNoise * roughNoise);
        // A cut or a slope could have begun anywhere, so each gets a share of the level for each place.
        simplifyWhileLikelierThan(level / (2 * points.size()));
    }

    List<Piece> pieces() {
        return pieces;
    }

    int firstX(Piece piece) {
        return points.x(piece.from());
    }

    int lastX(Piece piece) {
        return points.x(piece.to() - 1);
    }

    /** The standard deviation of the points around their pieces. */
    double noise() {
        double error = pieces.stream().mapToDouble(Piece::error).sum();
        return Math.max(leastNoise, Math.sqrt(error / freedom()));
    }

    /** The distance from its piece that a point exceeds by this chance. */
    double margin(double chance) {
        return noise() * TDistribution.of(freedom()).inverseSurvivalProbability(chance / 2);
    }

    /** The place of each cut was fitted too. */
    private int freedom() {
        return points.size() - pieces.stream().mapToInt(Piece::parameters).sum() - (pieces.size() - 1);
    }

    private static List<Piece> cheapest(Points points, double penalty) {
        int size = points.size();
        double[] cost = new double[size + 1];
        int[] lastStart = new int[size + 1];
        boolean[] lastSloped = new boolean[size + 1];
        for (int to = 1; to <= size; to++) {
            cost[to] = Double.POSITIVE_INFINITY;
            for (int from = 0; from <= to - SHORTEST_LEVEL; from++) {
                double level = points.fit(from, to, false).error();
                double slope = to - from < SHORTEST_SLOPE
                        ? level
                        : points.fit(from, to, true).error() + penalty;
                double total = cost[from] + penalty + Math.min(level, slope);
                if (total < cost[to]) {
                    cost[to] = total;
                    lastStart[to] = from;
                    lastSloped[to] = slope < level;
                }
            }
        }
        List<Piece> pieces = new ArrayList<>();
        for (int to = size; to > 0; to = lastStart[to]) {
            pieces.addFirst(points.fit(lastStart[to], to, lastSloped[to]));
        }
        return pieces;
    }

    private void simplifyWhileLikelierThan(double chance) {
        while (true) {
            Simplification likeliest = simplifications().stream()
                    .max(Comparator.comparingDouble(Simplification::chance))
                    .orElse(null);
            if (likeliest == null || likeliest.chance() < chance) {
                return;
            }
            pieces.subList(likeliest.index(), likeliest.index() + likeliest.replaced())
                    .clear();
            pieces.add(likeliest.index(), likeliest.piece());
        }
    }

    private List<Simplification> simplifications() {
        double noise = noise();
        int freedom = freedom();
        List<Simplification> all = new ArrayList<>();
        for (int index = 0; index < pieces.size(); index++) {
            Piece piece = pieces.get(index);
            if (piece.sloped()) {
                Piece level = points.fit(piece.from(), piece.to(), false);
                all.add(new Simplification(index, 1, level, chance(List.of(piece), level, noise, freedom)));
            }
            if (index + 1 < pieces.size()) {
                Piece next = pieces.get(index + 1);
                Piece tested = points.fit(piece.from(), next.to(), piece.sloped() || next.sloped());
                // Two levels that are too alike for a step may yet be a slope, which a later round tests.
                Piece joined = points.fit(piece.from(), next.to(), true);
                all.add(new Simplification(index, 2, joined, chance(List.of(piece, next), tested, noise, freedom)));
            }
        }
        return all;
    }

    private static double chance(List<Piece> detailed, Piece simple, double noise, int freedom) {
        double error = detailed.stream().mapToDouble(Piece::error).sum();
        int parameters = detailed.stream().mapToInt(Piece::parameters).sum();
        // A noisy stretch is judged by its own noise, and a quiet one is not trusted to be quiet.
        double variance = Math.max(noise * noise, error / (simple.size() - parameters));
        int dropped = parameters - simple.parameters();
        return FDistribution.of(dropped, freedom).survivalProbability((simple.error() - error) / dropped / variance);
    }
}
