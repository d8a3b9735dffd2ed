/** The ways in which a correctly used pool can fail. Misuse throws the JDK's own exceptions. */
@NullMarked
package io.pagelab.error;

import org.jspecify.annotations.NullMarked;
