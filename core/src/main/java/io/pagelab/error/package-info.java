/**
 * The pool's exceptions, all unchecked. To begin, catch {@link io.pagelab.error.PoolException}: it covers each way in
 * which a correctly used pool can fail, and the operation may be tried again.
 *
 * <p>Misuse throws the JDK's own exceptions. The three others here extend those, for a program that uses holes,
 * protection or fixed addresses on purpose. Any thread may create or read any of them.
 */
@NullMarked
package io.pagelab.error;

import org.jspecify.annotations.NullMarked;
