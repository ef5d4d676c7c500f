/** The guidance protocol: its messages and its server. */
@NullMarked
package dev.sigmawatch.publish.guidance;

import org.jspecify.annotations.NullMarked;
