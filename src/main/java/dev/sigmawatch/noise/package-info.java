/** Signal pairs, arcs, code minus carrier and the nominal noise model. */
@NullMarked
package dev.sigmawatch.noise;

import org.jspecify.annotations.NullMarked;
