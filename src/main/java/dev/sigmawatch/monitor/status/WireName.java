package dev.sigmawatch.monitor.status;

import java.util.Locale;

/**
 * An enum whose constants appear in messages, metrics and stored files under their lower-case
 * names.
 */
public interface WireName {
  String name();

  default String wireName() {
    return name().toLowerCase(Locale.ROOT);
  }
}
