/** The immutable values that a report is made of, and the state that outlasts a restart. */
@NullMarked
package dev.sigmawatch.monitor.status;

import org.jspecify.annotations.NullMarked;
