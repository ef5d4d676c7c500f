/** An operator's reset and exclude, through the daemon's socket or on its stored state. */
@NullMarked
package dev.sigmawatch.control;

import org.jspecify.annotations.NullMarked;
