/** The guidance protocol: its messages, its server and a reference client. */
@NullMarked
package dev.sigmawatch.publish.guidance;

import org.jspecify.annotations.NullMarked;
