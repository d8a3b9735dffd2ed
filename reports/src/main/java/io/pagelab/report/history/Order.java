package io.pagelab.report.history;

import io.pagelab.report.result.ResultFileException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/**
 * What makes one result older than another.
 *
 * @param repository is read only for {@link By#GIT}
 */
public record Order(By by, Path repository) {
    public enum By {
        /** By name, unless the names cannot give an order. */
        SOUND_NAME("name"),
        NAME("name"),
        TIME("time"),
        GIT("git");

        private final String word;

        By(String word) {
            this.word = word;
        }

        String word() {
            return word;
        }
    }

    /** Oldest first. Whatever was left to chance is added to {@code doubts}. */
    List<Result> sort(List<Result> results, List<String> doubts) throws IOException, InterruptedException {
        List<Result> byName = results.stream()
                .sorted(Comparator.comparing(Result::name, Names::compare))
                .toList();
        Map<String, Long> ranks = new HashMap<>();
        switch (by) {
            case NAME, SOUND_NAME -> {
                doubtNames(byName, doubts);
                return byName;
            }
            case TIME -> {
                for (Result result : byName) {
                    ranks.put(
                            result.name(),
                            Files.getLastModifiedTime(result.file()).to(TimeUnit.MILLISECONDS));
                }
                doubtTimes(List.copyOf(ranks.values()), doubts);
            }
            case GIT -> {
                Commits commits = Commits.of(repository);
                byName.forEach(result -> ranks.put(result.name(), (long) commits.numberOf(result)));
            }
        }
        return byName.stream()
                .sorted(Comparator.comparingLong(result -> ranks.getOrDefault(result.name(), 0L)))
                .toList();
    }

    /** Completes "in the order of". */
    String description() {
        return switch (by) {
            case NAME, SOUND_NAME -> "their names";
            case TIME -> "the times when their files were last changed";
            case GIT -> "the commits in " + repository.toAbsolutePath().normalize();
        };
    }

    private void doubtNames(List<Result> sorted, List<String> doubts) {
        List<Result> byChance = IntStream.range(1, sorted.size())
                .filter(i -> Names.differByHash(
                        sorted.get(i - 1).name(), sorted.get(i).name()))
                .mapToObj(sorted::get)
                .toList();
        if (by == By.SOUND_NAME && !byChance.isEmpty() && 2 * byChance.size() >= sorted.size() - 1) {
            throw refusal(
                    byChance.getFirst(), "commit hashes have no order of their own. Give --git with the repository");
        }
        if (by == By.SOUND_NAME
                && sorted.size() > 1
                && sorted.stream().map(Result::name).allMatch(Names::hasYearLast)) {
            throw refusal(sorted.getFirst(), "dates that end with the year do not sort. Put the year first");
        }
        if (!byChance.isEmpty()) {
            doubts.add(String.format(
                    Locale.ROOT,
                    "Only a commit hash decides the place of %d of the results, such as %s. --git would give their true order.",
                    byChance.size(),
                    byChance.getFirst().name()));
        } else if (sorted.stream()
                        .filter(result -> result.name().chars().noneMatch(Character::isDigit))
                        .count()
                > 1) {
            doubts.add("Names without a number are in the order of the alphabet, which may not be their true order.");
        }
    }

    private static void doubtTimes(List<Long> millis, List<String> doubts) {
        if (2 * millis.stream().map(TimeUnit.MILLISECONDS::toSeconds).distinct().count() <= millis.size()) {
            doubts.add(
                    "Many files were changed within the same second, as by a checkout or a copy, so their times may not be their true order.");
        }
    }

    private static ResultFileException refusal(Result example, String cause) {
        return new ResultFileException(
                example.file().toString(), "", cause + ", or choose --order time or --order name");
    }
}
