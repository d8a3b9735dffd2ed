package io.pagelab.hunt.seed;

import static java.util.stream.Collectors.joining;

import io.pagelab.hunt.seed.AtomicCalls.Call;
import io.pagelab.hunt.seed.AtomicCalls.Text;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Drops one fence, or makes one CAS a volatile read, a comparison and a volatile write. Nothing is put between them to
 * make the race easier to see. A wrapper gets a weak twin, so that its other callers keep their CAS.
 */
final class Weakening {
    private static final String WEAK = "compareThenSet";

    private final AtomicCalls calls;
    private final List<Splice> splices = new ArrayList<>();

    private Weakening(AtomicCalls calls) {
        this.calls = calls;
    }

    static List<Splice> of(Call site, AtomicCalls calls) throws StaleSeed {
        Text text = site.text();
        if (!text.toString().endsWith(")")) {
            throw new StaleSeed("it is a method reference, and only a call can be weakened");
        }
        var weakening = new Weakening(calls);
        String weak = site.kind() == Fault.Kind.FENCE ? "" : weakening.weakCall(site);
        weakening.splices.add(new Splice(text.file(), text.start(), text.end(), weak));
        return weakening.splices;
    }

    /** Returns what to write in the call's place, and adds the methods that this needs. */
    private String weakCall(Call call) throws StaleSeed {
        Text receiver = call.receiver();
        String arguments = call.arguments().stream().map(Text::toString).collect(joining(", "));
        Optional<Call> inner = calls.passedOnBy(call);
        if (inner.isPresent()) {
            addTwin(inner.get());
            return (receiver == null ? "" : receiver + ".") + WEAK + "(" + arguments + ")";
        }
        if (receiver == null) {
            throw new StaleSeed("it cannot be weakened: " + call.calleeClass() + " passes it on to no other CAS");
        }
        addPrimitive(call);
        String weak = WEAK + "(" + receiver + ", " + arguments + ")";
        return isExchange(call) ? "((" + call.resultType() + ") " + weak + ")" : weak;
    }

    private void addTwin(Call inner) throws StaleSeed {
        Text wrapper = Objects.requireNonNull(inner.methodText());
        String twin = wrapper.toString()
                .replace(inner.text().toString(), weakCall(inner))
                .replaceFirst(AtomicCalls.WRAPPER, WEAK);
        splices.add(Splice.insertion(wrapper.file(), wrapper.end(), "\n" + twin));
    }

    /** At the end of the file, where it moves no line. */
    private void addPrimitive(Call call) {
        List<String> types = call.parameters();
        int coordinates = types.size() - 2;
        String type = types.getLast();
        String declared = IntStream.range(0, coordinates)
                .mapToObj(index -> types.get(index) + " at" + index + ", ")
                .collect(joining());
        String at =
                IntStream.range(0, coordinates).mapToObj(index -> "at" + index).collect(joining(", "));
        boolean exchange = isExchange(call);
        String method = """
                private static %1$s %2$s(%3$s target, %4$s%5$s expected, %5$s value) {
                    %5$s seen = (%5$s) target.%6$s(%7$s);
                    if (seen == expected) {
                        target.%8$s(%9$svalue);
                    }
                    return %10$s;
                }
                """.formatted(
                        exchange ? type : "boolean",
                        WEAK,
                        call.calleeClass(),
                        declared,
                        type,
                        hasModesInNames(call) ? "getVolatile" : "get",
                        at,
                        writer(call),
                        at.isEmpty() ? "" : at + ", ",
                        exchange ? "seen" : "seen == expected");
        Source file = call.text().file();
        splices.add(Splice.insertion(file, file.text().lastIndexOf('}'), method));
    }

    private static boolean isExchange(Call call) {
        return call.callee().contains("Exchange");
    }

    private static boolean hasModesInNames(Call call) {
        return call.calleeClass().equals(VarHandle.class.getName())
                || !call.calleeClass().startsWith("java.");
    }

    private static String writer(Call call) {
        return hasModesInNames(call) ? "setVolatile" : "set";
    }
}
