package io.pagelab.report.trend;

import java.util.List;

/** Points in the order of x, with running sums that fit any stretch of them in constant time. */
final class Points {
    private final List<Trend.Point> points;
    /** Taken off every y, which keeps the sums of squares precise. */
    private final double origin;

    private final double[] sumX;
    private final double[] sumY;
    private final double[] sumXx;
    private final double[] sumXy;
    private final double[] sumYy;

    Points(List<Trend.Point> points) {
        this.points = points;
        origin = points.getFirst().y();
        sumX = new double[size() + 1];
        sumY = new double[size() + 1];
        sumXx = new double[size() + 1];
        sumXy = new double[size() + 1];
        sumYy = new double[size() + 1];
        for (int i = 0; i < size(); i++) {
            double x = x(i);
            double y = points.get(i).y() - origin;
            sumX[i + 1] = sumX[i] + x;
            sumY[i + 1] = sumY[i] + y;
            sumXx[i + 1] = sumXx[i] + x * x;
            sumXy[i + 1] = sumXy[i] + x * y;
            sumYy[i + 1] = sumYy[i] + y * y;
        }
    }

    int size() {
        return points.size();
    }

    int x(int index) {
        return points.get(index).x();
    }

    Piece fit(int from, int to, boolean sloped) {
        int count = to - from;
        double meanX = (sumX[to] - sumX[from]) / count;
        double meanY = (sumY[to] - sumY[from]) / count;
        double spreadX = sumXx[to] - sumXx[from] - count * meanX * meanX;
        double spreadY = sumYy[to] - sumYy[from] - count * meanY * meanY;
        double slope = sloped ? (sumXy[to] - sumXy[from] - count * meanX * meanY) / spreadX : 0;
        double error = Math.max(0, spreadY - slope * slope * spreadX);
        return new Piece(from, to, sloped, meanX, origin + meanY, spreadX, slope, error);
    }
}
