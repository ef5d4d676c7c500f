/** What the outputs are told about each station, and what they share. */
@NullMarked
package dev.sigmawatch.publish;

import org.jspecify.annotations.NullMarked;
