/** What the commands found, as one document with a text and an HTML renderer. */
@NullMarked
package dev.sigmawatch.report;

import org.jspecify.annotations.NullMarked;
