package dev.sigmawatch.control;

import dev.sigmawatch.store.Holds;
import dev.sigmawatch.store.StationStore;

/** A station as an operator's command sees it. */
public interface ControlledStation {
  Holds holds();

  /** Journals a reset or an exclusion, and puts it into force. */
  void apply(StationStore.EntryMaker action);
}
