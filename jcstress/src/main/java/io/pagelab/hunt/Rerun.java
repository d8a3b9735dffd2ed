package io.pagelab.hunt;

import io.pagelab.hunt.check.Finding;
import io.pagelab.hunt.check.Method;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Spells the command that runs a finding again, for a POSIX shell. */
record Rerun(List<Path> plugins) {
    private static final Pattern PLAIN = Pattern.compile("[\\w@%+=:,./-]+");

    /** A terminal would not show these as they are, so they could not be copied from it. */
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

    String commandFor(String check, Finding finding) {
        List<String> words = new ArrayList<>(List.of("pagelab", "hunt", check));
        plugins.forEach(jar -> words.addAll(List.of("--plugin", jar.toString())));
        Method method = Method.ofCheck(check);
        if (method != Method.STRESS) {
            words.addAll(List.of("--seed", Long.toString(finding.seed())));
        }
        finding.options().forEach((key, value) -> words.addAll(List.of("--option", key + "=" + value)));
        // These race real threads, and may need many tries. They stop at the first finding.
        if (method == Method.STRESS || method == Method.TORTURE) {
            words.addAll(List.of("--minutes", "2"));
        }
        return words.stream().map(Rerun::quote).collect(Collectors.joining(" "));
    }

    static String quote(String word) {
        if (PLAIN.matcher(word).matches()) {
            return word;
        }
        return UNPRINTABLE.matcher(word).find()
                ? "$'" + HexFormat.of().withPrefix("\\x").formatHex(word.getBytes(StandardCharsets.UTF_8)) + "'"
                : "'" + word.replace("'", "'\\''") + "'";
    }
}
