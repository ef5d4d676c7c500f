/** The YAML files that users write, read strictly and with a line number in every error. */
@NullMarked
package dev.sigmawatch.config;

import org.jspecify.annotations.NullMarked;
