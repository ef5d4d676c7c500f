/** The channels, and the sample tests that raise and clear their alarms. */
@NullMarked
package dev.sigmawatch.monitor.detect;

import org.jspecify.annotations.NullMarked;
