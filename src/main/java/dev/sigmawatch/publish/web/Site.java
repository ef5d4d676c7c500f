package dev.sigmawatch.publish.web;

import dev.sigmawatch.publish.metrics.Metrics;
import java.util.concurrent.Executor;

/**
 * What all HTTP connections share.
 *
 * @param worker runs the answers that grow with the network, so that probes and event streams do
 *     not wait behind them
 */
record Site(StatusRoutes statuses, Metrics metrics, Page page, Token token, Executor worker) {}
