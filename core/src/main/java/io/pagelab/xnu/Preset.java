package io.pagelab.xnu;

import io.pagelab.config.Config;

/** Which of XNU's two builds the defaults follow. */
enum Preset {
    MACOS,
    EMBEDDED;

    static Preset of(Config config) {
        return config.get(XnuKeys.PRESET, MACOS);
    }

    int pick(int macos, int embedded) {
        return this == MACOS ? macos : embedded;
    }
}
