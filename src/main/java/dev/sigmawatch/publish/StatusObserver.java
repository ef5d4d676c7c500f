package dev.sigmawatch.publish;

/** An output. */
@FunctionalInterface
public interface StatusObserver {
  /**
   * Takes a station's next status. Different stations call from different threads, each station in
   * order. Must not block.
   *
   * <p>The report's events are delivered with every call, so a status that is sent again must carry
   * a repeated report.
   */
  void onStatus(StationStatus status);
}
