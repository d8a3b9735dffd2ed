package io.pagelab.hunt;

import io.pagelab.hunt.check.BadOption;
import io.pagelab.hunt.check.Check;
import io.pagelab.hunt.check.Method;
import io.pagelab.replay.plugin.Plugins;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.ObjDoubleConsumer;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;

/** A checked choice of checks, ready to run. Immutable. */
public final class HuntPlan {
    private final HuntRequest request;
    private final List<String> checks;
    private final List<Path> plugins;
    private final Fork fork;

    HuntPlan(HuntRequest request, List<String> known, List<Path> plugins, Fork fork) {
        this.request = request;
        this.checks = select(known, request);
        this.plugins = plugins;
        this.fork = fork.withPlugins(plugins);
        if (!request.options().isEmpty() && demands().size() > 1) {
            throw new BadOption("each method has options of its own, so select a check, or one --method");
        }
    }

    /**
     * If the calling thread has {@link Plugins} installed, the hunt is for their policies and stores alone.
     *
     * @throws BadOption if a method is unknown, the regex is not valid, or options would go to several methods
     */
    public static HuntPlan of(HuntRequest request) throws IOException {
        List<Path> plugins = Plugins.jars();
        List<String> known = plugins.isEmpty()
                ? Stream.concat(Checks.all().stream().map(Check::name), Races.names().stream())
                        .toList()
                : Checks.ofPlugins().stream().map(Check::name).toList();
        return new HuntPlan(request, known, plugins, new Fork(List.of()));
    }

    /** The labels, in the order in which the methods run. */
    public static List<String> methods() {
        return Pace.ORDER.stream().map(Method::label).toList();
    }

    /** The names of the selected checks, by method. There may be none. */
    public List<String> checks() {
        return checks;
    }

    /** All of the time that was given, if the checks may use it. Schedules can run out sooner, but nobody knows when. */
    public Duration estimatedDuration() {
        Duration need = Demand.needOf(demands());
        Duration time = request.time();
        boolean mayUseAll =
                demands().stream().anyMatch(demand -> demand.pace().endless() || demand.method() == Method.SCHEDULE);
        return time != null && (mayUseAll || time.compareTo(need) < 0) ? time : need;
    }

    /**
     * Runs the checks. One that fails, hangs or crashes does not stop the others. An interrupt or a shutdown stops the
     * hunt, and its result says so; the interrupt is cleared, so that the result can be written.
     *
     * @param progress takes what is running now and the share that is done, on the calling thread
     * @throws BadOption if every check that was tried refused the options
     */
    public HuntResult run(ObjDoubleConsumer<String> progress) {
        var hunt = new Hunt(request, fork, estimatedDuration(), progress);
        hunt.run(demands());
        return HuntResult.of(
                request.seed(),
                hunt.elapsed(),
                hunt.wasStopped(),
                checks.stream().map(hunt::resultOf).toList(),
                new Rerun(plugins));
    }

    /** The seed decides the turns, so that short hunts with different seeds run different checks. */
    private List<Demand> demands() {
        List<Demand> demands = new ArrayList<>();
        for (Method method : Pace.ORDER) {
            List<String> turns = new ArrayList<>(checks);
            turns.removeIf(check -> Method.ofCheck(check) != method);
            Collections.shuffle(turns, new Random(request.seed()));
            if (!turns.isEmpty()) {
                demands.add(new Demand(method, turns));
            }
        }
        return demands;
    }

    private static List<String> select(List<String> known, HuntRequest request) {
        for (String method : request.methods()) {
            if (!methods().contains(method)) {
                throw new BadOption(
                        "there is no method named '" + method + "'; choose from " + String.join(", ", methods()));
            }
        }
        List<String> methods = request.methods().isEmpty() ? methods() : request.methods();
        Stream<String> named = known.contains(request.regex())
                ? Stream.of(request.regex())
                : known.stream().filter(compile(request.regex()).asPredicate());
        return named.filter(check -> methods.contains(Method.ofCheck(check).label()))
                .sorted(Comparator.comparingInt(check -> Pace.ORDER.indexOf(Method.ofCheck(check))))
                .toList();
    }

    private static Pattern compile(String regex) {
        try {
            return Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
        } catch (PatternSyntaxException e) {
            throw new BadOption("'" + regex + "' is not a regular expression: " + e.getDescription());
        }
    }
}
