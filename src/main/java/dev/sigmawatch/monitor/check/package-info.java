/** The epoch checks, which keep a satellite out of one epoch. */
@NullMarked
package dev.sigmawatch.monitor.check;

import org.jspecify.annotations.NullMarked;
