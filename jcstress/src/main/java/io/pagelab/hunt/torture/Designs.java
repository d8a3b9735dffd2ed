package io.pagelab.hunt.torture;

import io.pagelab.hunt.check.BadOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Draws the settings of one pool, such that it can always serve the round. For one thread. */
final class Designs {
    /** Fewer frames leave no room to cut them into zones or tiers, or to join them into folios. */
    static final int ROOMY = 32;

    private final Dice dice;
    private final Options options;
    private final boolean elaborate;
    private final Map<String, String> settings = new LinkedHashMap<>();
    private int frames;
    private int pageSize;

    /** An {@code elaborate} pool has enough frames for its design's extras, and mostly uses them. */
    Designs(Dice dice, Options options, boolean elaborate) {
        this.dice = dice;
        this.options = options;
        this.elaborate = elaborate;
    }

    Map<String, String> draw(boolean crowded) {
        frames = options.frames()
                .orElseGet(() -> elaborate || crowded ? dice.among(64, 96, 128) : dice.among(1, 2, 3, 4, 6, 8, 16, 32));
        pageSize = dice.among(64, 256, 256, 1024, 4096);
        String reclaimer = drawReclaimer();
        set("frames", frames);
        set("pageSize", pageSize);
        set("reclaimer", reclaimer);
        set("policy", reclaimer.equals("xnu") ? "xnu" : dice.among(options.choices("policy")));
        set("store", drawStore());
        set("tlb.mode", dice.among(options.choices("tlb.mode")));
        boolean impatient = dice.oneIn(frames < Planner.CRAMPED ? 3 : 5);
        set("stallLimit", impatient ? dice.among("2ms", "20ms") : Plan.PATIENT_LIMIT);
        set("latchLimit", impatient ? dice.among("2ms", "20ms") : Plan.PATIENT_LIMIT);
        sometimes("freeBatch", dice.among(1, 2, 8));
        sometimes("expectedPages", 1);
        sometimes("readAhead", dice.among(0, 2, 8));
        sometimes("writeCluster", dice.among(1, 4, 64));
        if (!"lazy".equals(settings.get("tlb.mode"))) {
            sometimes("tlb.gather", dice.among(1, 4));
        }
        if (Stores.REDIS.equals(settings.get("store"))) {
            set("redis.timeout", "10min");
            sometimes("redis.batch", dice.among(1, 4));
            sometimes("redis.connections", 2);
        }
        switch (reclaimer) {
            case "xnu" -> drawXnu();
            case "cachelib" -> drawCacheLib();
            default -> drawZones();
        }
        return settings;
    }

    private String drawReclaimer() {
        List<String> possible = options.choices("reclaimer").stream()
                .filter(name -> !name.equals("xnu") || options.choices("policy").contains("xnu"))
                .filter(name -> frames >= fewestFrames(name))
                .toList();
        if (possible.isEmpty() && options.frames().isEmpty() && frames < ROOMY) {
            frames = ROOMY;
            return drawReclaimer();
        }
        if (possible.isEmpty()) {
            throw new BadOption("no pool has " + options + ": the xnu reclaimer needs the xnu policy, and it and"
                    + " kswapd need 4 frames");
        }
        return dice.among(possible);
    }

    private static int fewestFrames(String reclaimer) {
        return reclaimer.equals("kswapd") || reclaimer.equals("xnu") ? 4 : 1;
    }

    /** A round trip takes as long as a hundred faults, so Redis gets fewer rounds. */
    private String drawStore() {
        String store = dice.among(options.choices("store"));
        return store.equals(Stores.REDIS) ? dice.among(options.choices("store")) : store;
    }

    private void drawXnu() {
        set("compressor.codec", dice.oneIn(3) ? "none" : "lz4");
        sometimes("compressor.limit", dice.among(20, 80));
        sometimes("xnu.compressorThreads", 2);
        sometimes("xnu.batch", 4);
        sometimes("xnu.flowWait", "300us");
        sometimes("xnu.fillCleaned", true);
        sometimes("xnu.readAhead", 4);
        sometimes("xnu.ripePercent", 0);
        set("xnu.waitLimit", dice.among("5ms", "50ms"));
    }

    private void drawCacheLib() {
        if (frames < ROOMY) {
            return;
        }
        set(
                "cachelib.tiers",
                dice.among("memory:1", "memory:1,memory:1", "memory:1,file:1", "memory:1,memory:1,file:1"));
        if (pageSize > 64 && frames > ROOMY) {
            sometimes("cachelib.classes", pageSize + ":7,64:1");
        }
        sometimes("cachelib.numDuplicateElements", 100);
        sometimes("cachelib.evictorThreads", settings.containsKey("cachelib.classes") ? 2 : 1);
        sometimes("cachelib.maxAcAllocationWatermark", 60);
        set("cachelib.backgroundPromoterIntervalMilSec", 1);
        set("cachelib.lowEvictionAcWatermark", 10);
        set("cachelib.promotionAcWatermark", 12);
        set("cachelib.highEvictionAcWatermark", 40);
    }

    private void drawZones() {
        if (!elaborate || frames < 2 * ROOMY || dice.oneIn(4)) {
            return;
        }
        sometimes("nodes", 2);
        if (dice.oneIn(3)) {
            set("zones", dice.among("normal:1,movable:1", "dma:1,normal:1,movable:1,device:1"));
        } else {
            set("zones", dice.among("normal:1", "normal:1,movable:3"));
            set("maxMemory", 2L * frames * pageSize);
            set("sectionSize", 8 * pageSize);
        }
    }

    private void sometimes(String key, Object value) {
        if (dice.oneIn(3)) {
            set(key, value);
        }
    }

    private void set(String key, Object value) {
        settings.put(key, value.toString());
    }
}
