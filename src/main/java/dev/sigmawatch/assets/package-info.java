/** The scripts and style sheets that the operator's page and the HTML reports are made of. */
@NullMarked
package dev.sigmawatch.assets;

import org.jspecify.annotations.NullMarked;
