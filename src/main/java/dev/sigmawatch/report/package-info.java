/** Self-contained HTML reports. */
@NullMarked
package dev.sigmawatch.report;

import org.jspecify.annotations.NullMarked;
