package example;

import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** A spelling checker: looks words up, and measures how far each unknown one is from a known one. */
@State(Scope.Thread)
public class Spelling {
    private static final int WORDS_PER_CHECK = 100;
    private static final int LONGEST_WORD = 12;

    private final Random random = new Random(1);
    private final String[] words = Stream.generate(this::newWord).limit(50_000).toArray(String[]::new);
    private final Set<String> dictionary = new HashSet<>();
    private final int[] costs = new int[LONGEST_WORD + 1];
    private int position;

    public Spelling() {
        Stream.of(words).filter(word -> random.nextInt(4) > 0).forEach(dictionary::add);
    }

    @Benchmark
    public int check() {
        int edits = 0;
        for (int i = 0; i < WORDS_PER_CHECK; i++) {
            String previous = words[position];
            position = (position + 1) % words.length;
            if (!dictionary.contains(words[position])) {
                edits += editDistance(words[position], previous);
            }
        }
        return edits;
    }

    private int editDistance(String from, String to) {
        for (int column = 0; column <= to.length(); column++) {
            costs[column] = column;
        }
        for (int row = 0; row < from.length(); row++) {
            int diagonal = costs[0]++;
            for (int column = 1; column <= to.length(); column++) {
                int replacing = diagonal + (from.charAt(row) == to.charAt(column - 1) ? 0 : 1);
                diagonal = costs[column];
                costs[column] = Math.min(replacing, 1 + Math.min(diagonal, costs[column - 1]));
            }
        }
        return costs[to.length()];
    }

    private String newWord() {
        return random.ints(random.nextInt(3, LONGEST_WORD + 1), 'a', 'z' + 1)
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString();
    }
}
