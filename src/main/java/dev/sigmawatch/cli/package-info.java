/** The commands. Results go to standard output, logs and progress to standard error. */
@NullMarked
package dev.sigmawatch.cli;

import org.jspecify.annotations.NullMarked;
