/** How any layer tells the user something without holding a logger. */
@NullMarked
package dev.sigmawatch.diagnostic;

import org.jspecify.annotations.NullMarked;
