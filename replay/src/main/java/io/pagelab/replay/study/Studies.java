package io.pagelab.replay.study;

import io.pagelab.replay.input.BadInputException;
import java.util.List;

/** Every study, by name. */
public final class Studies {
    private static final List<Study> ALL = List.of(
            new BeladyStudy(),
            new StackPropertyStudy(),
            new WorkingSetStudy(),
            new SecondChanceStudy(),
            new SwappinessStudy(),
            new ThrashingStudy(),
            new FoliosStudy(),
            new FitStudy(),
            new ForkStudy(),
            new LocalVsGlobalStudy(),
            new ReclaimersStudy(),
            new TiersStudy(),
            new ShootdownStudy(),
            new BatchedFreesStudy(),
            new PageoutPriorityStudy(),
            new RemoteMemoryStudy());

    /**
     * What a list shows of a study.
     *
     * @param options the flags that it takes besides the seed
     */
    public record Description(String name, String question, List<String> options) {}

    private Studies() {}

    public static List<String> names() {
        return ALL.stream().map(Study::name).toList();
    }

    public static Description describe(String name) {
        Study study = named(name);
        return new Description(
                name,
                study.question(),
                study.settings().stream().sorted().map(Setting::flag).toList());
    }

    /**
     * Runs one study.
     *
     * @throws BadInputException if there is no such study, the request sets what it would ignore, or a trace is bad
     * @throws StudyFailedException if a policy, a pool or a server fails
     */
    public static StudyResult run(String name, StudyRequest request) {
        Study study = named(name);
        for (Setting setting : Setting.values()) {
            if (setting.isIn(request) && !study.settings().contains(setting)) {
                throw new BadInputException("the study " + name + " does not take " + setting.flag() + "; it takes "
                        + String.join(", ", describe(name).options()));
            }
        }
        return study.run(request);
    }

    private static Study named(String name) {
        return ALL.stream()
                .filter(study -> study.name().equals(name))
                .findFirst()
                .orElseThrow(() -> BadInputException.unknown("study", name, names()));
    }
}
