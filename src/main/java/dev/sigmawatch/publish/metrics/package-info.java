/** The Prometheus metrics, computed from the latest statuses when they are scraped. */
@NullMarked
package dev.sigmawatch.publish.metrics;

import org.jspecify.annotations.NullMarked;
