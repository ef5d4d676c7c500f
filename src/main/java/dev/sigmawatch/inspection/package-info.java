/** What a recording or a live source holds, and what is missing for monitoring. */
@NullMarked
package dev.sigmawatch.inspection;

import org.jspecify.annotations.NullMarked;
