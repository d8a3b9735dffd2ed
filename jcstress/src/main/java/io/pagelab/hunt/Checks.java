package io.pagelab.hunt;

import io.pagelab.hunt.check.Check;
import io.pagelab.hunt.contract.ContractChecks;
import io.pagelab.hunt.model.ModelChecks;
import io.pagelab.hunt.scenario.ScenarioChecks;
import io.pagelab.hunt.step.StepChecks;
import io.pagelab.hunt.torture.TortureChecks;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The checks of the shipped pool, but for the JCStress tests, which {@link io.pagelab.stress.StressPlan} finds. */
public final class Checks {
    private Checks() {}

    public static List<Check> all() {
        List<Check> all = new ArrayList<>();
        all.addAll(ModelChecks.all());
        all.addAll(ContractChecks.all());
        all.addAll(StepChecks.all());
        all.addAll(TortureChecks.all());
        all.addAll(ScenarioChecks.all());
        return List.copyOf(all);
    }

    /** Those of the policies and stores that the context class loader provides. */
    public static List<Check> ofPlugins() {
        return ContractChecks.ofPlugins();
    }

    public static Optional<Check> named(String name) {
        return all().stream().filter(check -> check.name().equals(name)).findFirst();
    }
}
