package io.pagelab.memory;

/** The JDK's modules that the pool can do without. Any thread may call it. */
public final class Modules {
    private Modules() {}

    /** Whether the pool's classes may use the module. If not, none that names its types may be loaded. */
    public static boolean has(String name) {
        return ModuleLayer.boot()
                .findModule(name)
                .filter(Modules.class.getModule()::canRead)
                .isPresent();
    }
}
