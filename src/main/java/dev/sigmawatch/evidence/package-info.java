/** Keeps what led up to each alarm, and names its likely cause. */
@NullMarked
package dev.sigmawatch.evidence;

import org.jspecify.annotations.NullMarked;
