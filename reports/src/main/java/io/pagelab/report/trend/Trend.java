package io.pagelab.report.trend;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The course of a series without its noise: straight lines from knot to knot. One or two odd points do not bend it. */
public final class Trend {
    /** Enough for a level on each side of a step. */
    public static final int FEWEST_POINTS = 2 * Partition.SHORTEST_LEVEL;

    /** The widest window whose median still follows the shortest level. */
    private static final int WINDOW = 2 * Partition.SHORTEST_LEVEL - 1;

    /** The median distance between two draws from a normal distribution, in standard deviations. */
    private static final double MEDIAN_DISTANCE = 0.954;

    private static final double SUSPECT_DEVIATIONS = 4;

    /** The chance that a series of normal noise is given an outlier. */
    private static final double OUTLIER_CHANCE = 0.01;

    private final Partition partition;
    private final List<Point> outliers;
    private final double margin;
    private final int size;

    public record Point(int x, double y) {}

    /** An end of a level or of a slope. Knots come in pairs, and between two pairs lies a step. */
    public record Knot(int index, int x, double y) {}

    /** The way from one knot to a later one. The true rise lies within {@code margin} of the estimate. */
    public record Shift(Knot from, Knot to, double margin) {
        public double rise() {
            return to.y() - from.y();
        }

        public boolean isSure() {
            return Math.abs(rise()) > margin;
        }

        public boolean isStep() {
            return from.index() % 2 == 1 && to.index() == from.index() + 1;
        }
    }

    private Trend(Partition partition, List<Point> outliers, double level) {
        this.partition = partition;
        this.outliers = outliers;
        margin = partition.margin(level);
        size = partition.pieces().getLast().to();
    }

    /**
     * Fits at least {@link #FEWEST_POINTS} finite points, given in the order of x.
     *
     * @param leastNoise a positive standard deviation to assume even if the points show less
     * @param level the chance that noise alone gives a step or a slope
     */
    public static Trend of(List<Point> points, double leastNoise, double level) {
        double noise = Math.max(leastNoise, roughNoise(points));
        List<Point> suspects = suspects(points, SUSPECT_DEVIATIONS * noise);
        Partition first = new Partition(without(points, suspects), noise, leastNoise, level);

        // A running median also suspects the ends of a steep slope, and too much where the noise was guessed too low.
        double tolerated = first.margin(OUTLIER_CHANCE / points.size());
        List<Point> outliers = suspects.stream()
                .filter(point -> distance(first, point) > tolerated)
                .toList();
        return new Trend(
                outliers.size() == suspects.size()
                        ? first
                        : new Partition(without(points, outliers), noise, leastNoise, level),
                outliers,
                level);
    }

    public List<Knot> knots() {
        List<Knot> knots = new ArrayList<>();
        for (Piece piece : partition.pieces()) {
            for (int x : new int[] {partition.firstX(piece), partition.lastX(piece)}) {
                knots.add(new Knot(knots.size(), x, piece.valueAt(x)));
            }
        }
        return knots;
    }

    /** The points that were left out. Those after the last knot may be the start of a new level. */
    public List<Point> outliers() {
        return outliers;
    }

    /** The standard deviation of the other points around the trend. */
    public double noise() {
        return partition.noise();
    }

    /** How well the two halves of the series can be compared. */
    public double resolution() {
        return 2 * margin / Math.sqrt(size);
    }

    public Shift shift(Knot from, Knot to) {
        Piece first = partition.pieces().get(from.index() / 2);
        Piece second = partition.pieces().get(to.index() / 2);
        double variance = first.equals(second)
                ? first.varianceOver(to.x() - from.x())
                : first.varianceAt(from.x()) + second.varianceAt(to.x());
        return new Shift(from, to, margin * Math.sqrt(variance));
    }

    /** From the differences of neighbours, which few steps and outliers touch, and a steady slope only shifts. */
    private static double roughNoise(List<Point> points) {
        double[] differences = IntStream.range(1, points.size())
                .mapToDouble(i -> points.get(i).y() - points.get(i - 1).y())
                .toArray();
        double usual = median(differences);
        return median(Arrays.stream(differences)
                        .map(each -> Math.abs(each - usual))
                        .toArray())
                / MEDIAN_DISTANCE;
    }

    private static List<Point> suspects(List<Point> points, double distance) {
        List<Point> suspects = new ArrayList<>();
        for (int i = 0; i < points.size(); i++) {
            int start = Math.clamp(i - WINDOW / 2, 0, points.size() - WINDOW);
            double usual = median(points.subList(start, start + WINDOW).stream()
                    .mapToDouble(Point::y)
                    .toArray());
            if (Math.abs(points.get(i).y() - usual) > distance) {
                suspects.add(points.get(i));
            }
        }
        // What most points do is no exception.
        return 2 * suspects.size() > points.size() ? List.of() : suspects;
    }

    /** From the piece that spans the point, or from the nearer in height of those on either side of it. */
    private static double distance(Partition partition, Point point) {
        List<Piece> pieces = partition.pieces();
        return IntStream.range(0, pieces.size())
                .filter(i -> i == 0 || partition.lastX(pieces.get(i - 1)) < point.x())
                .filter(i -> i == pieces.size() - 1 || point.x() < partition.firstX(pieces.get(i + 1)))
                .mapToDouble(i -> Math.abs(point.y() - pieces.get(i).valueAt(point.x())))
                .min()
                .orElseThrow();
    }

    private static Points without(List<Point> points, List<Point> omitted) {
        return new Points(
                points.stream().filter(point -> !omitted.contains(point)).toList());
    }

    private static double median(double[] values) {
        double[] sorted = Arrays.stream(values).sorted().toArray();
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }
}
