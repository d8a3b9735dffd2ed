/** What a live pool tells its operator: Flight Recorder events, a bean's registration, and the log. */
@NullMarked
package io.pagelab.monitor;

import org.jspecify.annotations.NullMarked;
