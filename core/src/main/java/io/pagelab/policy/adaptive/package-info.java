/** The policy that keeps pages by their reuse distance. */
@NullMarked
package io.pagelab.policy.adaptive;

import org.jspecify.annotations.NullMarked;
