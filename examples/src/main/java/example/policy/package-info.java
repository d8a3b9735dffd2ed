/** The policy of {@code examples/plugin}, chosen by its name and raced against two built-in ones. */
@NullMarked
package example.policy;

import org.jspecify.annotations.NullMarked;
