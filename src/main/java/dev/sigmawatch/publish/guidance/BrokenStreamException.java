package dev.sigmawatch.publish.guidance;

import java.io.IOException;

/** What came from the guidance port breaks the protocol, so nothing more on it can be believed. */
public final class BrokenStreamException extends IOException {
  private static final long serialVersionUID = 1L;

  BrokenStreamException(String message) {
    super(message);
  }
}
