/** Live byte streams from casters, sockets and serial ports, which reconnect for ever. */
@NullMarked
package dev.sigmawatch.source;

import org.jspecify.annotations.NullMarked;
