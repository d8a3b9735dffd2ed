package io.pagelab.report.history;

import io.pagelab.report.trend.Trend.Shift;
import io.pagelab.report.view.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Says the same thing about a row or a change in a finding, a table and a chart. */
final class Phrases {
    private static final int MOST_LISTED = 5;

    private final List<String> names;
    private final boolean shortNamesDiffer;

    Phrases(History history) {
        names = history.names();
        Map<String, String> shortNames = history.tracks().stream()
                .map(Track::key)
                .collect(Collectors.toMap(key -> key.benchmark(), key -> key.shortName(), (first, _) -> first));
        shortNamesDiffer = shortNames.values().stream().distinct().count() == shortNames.size();
    }

    String name(Track track) {
        return (shortNamesDiffer ? track.key().shortLabel() : track.key().label())
                + (track.metric() == Metric.TIME ? "" : ", allocation");
    }

    String result(int position) {
        return names.get(position);
    }

    /** As in "step at 17" or "creep from 3 to 20". */
    String place(Shift shift) {
        String from = result(shift.from().x());
        String to = result(shift.to().x());
        if (!shift.isStep()) {
            return "creep from " + from + " to " + to;
        }
        // An outlier or a gap between the two levels hides which result brought the step.
        return shift.to().x() == shift.from().x() + 1 ? "step at " + to : "step between " + from + " and " + to;
    }

    /** As in "+12.0% time" or "+24 B/op". */
    static String size(Track track, double from, double to) {
        return track.metric() == Metric.TIME
                ? Numbers.signedPercent(Math.expm1(to - from)) + " time"
                : String.format(Locale.ROOT, "%+,.0f %s", track.value(to) - track.value(from), track.unit());
    }

    static String size(Track track, Shift shift) {
        return size(track, shift.from().y(), shift.to().y());
    }

    static String value(Track track, double height) {
        double value = track.value(height);
        return (track.metric() == Metric.TIME ? Numbers.rounded(value) : Numbers.fixed(value, 0)) + " " + track.unit();
    }

    /** The first few, and how many more there are. */
    static String some(List<String> items) {
        List<String> shown = new ArrayList<>(items.subList(0, Math.min(MOST_LISTED, items.size())));
        if (items.size() > MOST_LISTED) {
            shown.add(Numbers.whole(items.size() - MOST_LISTED) + " more");
        }
        return Numbers.listed(shown);
    }
}
