/** Notices, errors and text helpers, which let any layer report to the user without a logger. */
@NullMarked
package dev.sigmawatch.diagnostic;

import org.jspecify.annotations.NullMarked;
