/** Runs two builds of any JMH suite side by side until each row has a verdict. */
@NullMarked
package io.pagelab.gate;

import org.jspecify.annotations.NullMarked;
