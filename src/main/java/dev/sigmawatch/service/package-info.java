/** The daemon: wiring, threads, clocks and lifecycle. */
@NullMarked
package dev.sigmawatch.service;

import org.jspecify.annotations.NullMarked;
