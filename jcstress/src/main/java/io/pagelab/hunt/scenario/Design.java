package io.pagelab.hunt.scenario;

import java.util.LinkedHashMap;
import java.util.Map;

/** The settings in which a scenario's pools differ. */
record Design(String policy, String reclaimer, String tlbMode) {
    /** By the pool's names for them, which are also a scenario's options. */
    Map<String, String> settings() {
        Map<String, String> settings = new LinkedHashMap<>();
        settings.put("policy", policy);
        settings.put("reclaimer", reclaimer);
        settings.put("tlb.mode", tlbMode);
        return settings;
    }
}
