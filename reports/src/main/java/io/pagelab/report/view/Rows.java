package io.pagelab.report.view;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Takes lists of result rows apart, keeping the order in which things first appear. */
public final class Rows {
    private Rows() {}

    public static <R, K> Map<K, List<R>> grouped(List<R> rows, Function<R, K> key) {
        return rows.stream().collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
    }

    static <R, K> List<K> distinct(List<R> rows, Function<R, K> key) {
        return rows.stream().map(key).distinct().toList();
    }
}
