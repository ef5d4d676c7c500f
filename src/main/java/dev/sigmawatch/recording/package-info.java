/** Files, folders and pipes, in any supported format and compression, read in time order. */
@NullMarked
package dev.sigmawatch.recording;

import org.jspecify.annotations.NullMarked;
