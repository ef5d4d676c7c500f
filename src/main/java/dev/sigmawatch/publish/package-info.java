/**
 * The status that every output gets for each station, and the JSON, TLS and listener code that the
 * outputs share.
 */
@NullMarked
package dev.sigmawatch.publish;

import org.jspecify.annotations.NullMarked;
