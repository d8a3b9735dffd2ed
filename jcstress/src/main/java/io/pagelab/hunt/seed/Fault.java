package io.pagelab.hunt.seed;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.pagelab.hunt.check.Method;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * What became of one seeded fault: a row of the matrix.
 *
 * @param id a number for a known mistake; otherwise the place, as in {@code FrameWords.tryLock.cas1}
 * @param name selects it as well as the id does
 * @param mistake what was done to the code, in one sentence
 * @param source where the mistake was made in public, or the file and line of a fence or CAS
 * @param by the checks that caught it
 * @param reason why it is excused, or what the error was; otherwise empty
 */
public record Fault(
        String id,
        String name,
        Kind kind,
        String mistake,
        String source,
        Status status,
        boolean caught,
        List<String> by,
        String reason,
        List<Attempt> attempts) {

    public enum Kind {
        @JsonProperty("mistake")
        MISTAKE("mistakes"),
        @JsonProperty("fence")
        FENCE("fences"),
        @JsonProperty("cas")
        CAS("cas");

        private final String group;

        Kind(String group) {
            this.group = group;
        }

        /** The word that selects all of this kind. */
        String group() {
            return group;
        }
    }

    public enum Status {
        @JsonProperty("caught")
        CAUGHT,
        /** No check noticed it, and nothing excuses that. This is a finding. */
        @JsonProperty("missed")
        MISSED,
        /** Not caught: it needs a reordering that x86 does not make. */
        @JsonProperty("unobservable")
        UNOBSERVABLE,
        /** Not caught: losing this race breaks no invariant. */
        @JsonProperty("harmless")
        HARMLESS,
        /** Not caught: the edit no longer applies or compiles, or a check could not judge it. */
        @JsonProperty("error")
        ERROR
    }

    /** A cell of the matrix: the method's fastest catch, or else an error, or else a miss. Empty if it was not tried. */
    public Optional<Attempt> attemptOf(Method method) {
        return attempts.stream()
                .filter(attempt -> attempt.method() == method)
                .min(Comparator.comparing((Attempt attempt) -> attempt.result() != Attempt.Result.CAUGHT)
                        .thenComparing(attempt -> attempt.result() != Attempt.Result.ERROR)
                        .thenComparingDouble(Attempt::seconds));
    }
}
