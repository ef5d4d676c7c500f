/**
 * The reference client of the guidance port, which starts at {@link
 * dev.sigmawatch.client.ReferenceClient}. The package uses nothing else of sigmawatch, so it can be
 * copied. It needs Jackson.
 */
@NullMarked
package dev.sigmawatch.client;

import org.jspecify.annotations.NullMarked;
