package io.pagelab.hunt;

import io.pagelab.hunt.check.Check;
import io.pagelab.hunt.contract.ContractChecks;
import io.pagelab.hunt.model.ModelChecks;
import io.pagelab.hunt.scenario.ScenarioChecks;
import io.pagelab.hunt.step.StepChecks;
import io.pagelab.hunt.torture.TortureChecks;
import io.pagelab.spi.PolicyProvider;
import io.pagelab.spi.StoreProvider;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.Stream;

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
        List<Check> all = new ArrayList<>(ContractChecks.ofPlugins());
        Check torture = TortureChecks.all().stream()
                .filter(check -> check.name().equals("torture/all"))
                .findAny()
                .orElseThrow();
        // Each has a built-in partner, so that it is not blamed for what another part of the plugin does.
        ServiceLoader.load(PolicyProvider.class)
                .forEach(each -> all.add(new Preset(torture, "policy", each.name(), Map.of("store", "memory"))));
        ServiceLoader.load(StoreProvider.class)
                .forEach(each -> all.add(new Preset(torture, "store", each.name(), Map.of("policy", "clock"))));
        return List.copyOf(all);
    }

    public static Optional<Check> named(String name) {
        return Stream.concat(all().stream(), ofPlugins().stream())
                .filter(check -> check.name().equals(name))
                .findFirst();
    }
}
