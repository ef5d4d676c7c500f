/** The JSON writer of statuses, the page, the journal and evidence files. */
@NullMarked
package dev.sigmawatch.json;

import org.jspecify.annotations.NullMarked;
