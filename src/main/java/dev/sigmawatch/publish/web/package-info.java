/** The read-only HTTP listener. */
@NullMarked
package dev.sigmawatch.publish.web;

import org.jspecify.annotations.NullMarked;
