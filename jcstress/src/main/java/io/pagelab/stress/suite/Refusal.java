package io.pagelab.stress.suite;

/** Tells the refusal of an access to an unmapped region from any other exception, which stays an error. */
final class Refusal {
    private Refusal() {}

    static String of(IllegalStateException thrown) {
        if (!String.valueOf(thrown.getMessage()).contains("unmapped")) {
            throw thrown;
        }
        return "refused";
    }
}
