/** The operator's page: its files, its live feed and the history that it shows. */
@NullMarked
package dev.sigmawatch.publish.page;

import org.jspecify.annotations.NullMarked;
