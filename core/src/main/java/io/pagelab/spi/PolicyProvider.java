package io.pagelab.spi;

/**
 * Gives a {@link Policy} a name, by which {@code PoolBuilder.policy} and {@code pagelab --plugin} find it. Providers are
 * loaded by {@link java.util.ServiceLoader}, through the thread's context class loader. One may be constructed any
 * number of times, so it should keep no state. Any thread may call any method.
 */
public interface PolicyProvider {
    /** Up to 64 ASCII letters, digits, dots, hyphens and underscores. It starts with a letter or digit. */
    String name();

    /** A new policy, for one pool. */
    Policy create(PolicyHost host);
}
