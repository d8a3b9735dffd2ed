package io.pagelab.report.trend;

/**
 * A level or a straight line, fitted by least squares to the points from {@code from} up to but not including
 * {@code to}.
 *
 * @param spreadX the sum of squares of x around its mean
 * @param error the sum of the squared residuals
 */
record Piece(int from, int to, boolean sloped, double meanX, double meanY, double spreadX, double slope, double error) {
    int size() {
        return to - from;
    }

    int parameters() {
        return sloped ? 2 : 1;
    }

    double valueAt(double x) {
        return meanY + slope * (x - meanX);
    }

    /** Of {@link #valueAt}, for noise of variance 1. */
    double varianceAt(double x) {
        return 1.0 / size() + varianceOver(x - meanX);
    }

    /** Of the rise over a distance, for noise of variance 1. */
    double varianceOver(double distance) {
        return sloped ? distance * distance / spreadX : 0;
    }
}
