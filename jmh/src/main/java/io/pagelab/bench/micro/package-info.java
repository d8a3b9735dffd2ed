/** Microbenchmarks of the shipped classes. Each checks afterwards that it did the work that its name says. */
@NullMarked
package io.pagelab.bench.micro;

import org.jspecify.annotations.NullMarked;
