/** Files, folders and pipes, in any wrapper and format, read in time order. */
@NullMarked
package dev.sigmawatch.recording;

import org.jspecify.annotations.NullMarked;
