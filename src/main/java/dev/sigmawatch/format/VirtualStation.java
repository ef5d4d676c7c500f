package dev.sigmawatch.format;

import dev.sigmawatch.diagnostic.Notice;

/** The notice by which a decoder says that its data declares itself to be computed. */
public final class VirtualStation {
  /** For a listener that wants to do more than pass the notice on. */
  public static final String NOTICE_KEY = "virtual_station";

  private VirtualStation() {}

  public static Notice declaredBy(String evidence) {
    return Notice.warning(
        NOTICE_KEY,
        "The data declares a virtual station in "
            + evidence
            + ". A network computes such observations, so their noise is no receiver's, and neither"
            + " a model nor a protection level from them describes one. Use a physical station.");
  }
}
