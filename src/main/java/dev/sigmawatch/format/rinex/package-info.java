/** RINEX 2, 3 and 4 observation and navigation files, plain or Hatanaka-compressed, as a stream. */
@NullMarked
package dev.sigmawatch.format.rinex;

import org.jspecify.annotations.NullMarked;
