package dev.sigmawatch.publish;

import dev.sigmawatch.history.History;
import dev.sigmawatch.store.StationStore;
import java.util.Map;
import java.util.function.Supplier;

/**
 * What the outputs read of the state folder.
 *
 * @param stores by station id; empty when no state is kept
 * @param orphanedLatches a description of the latches under each id that is not configured; any
 *     thread may ask, and no disk is touched
 */
public record StoredState(
    Map<String, StationStore> stores,
    Supplier<Map<String, String>> orphanedLatches,
    Histories histories) {
  public static final StoredState NONE =
      new StoredState(Map.of(), Map::of, station -> new History());

  /** The stations' outages. Any thread may call. */
  public interface Histories {
    /** May read the disk, and throws {@link BadInputException} if that fails. */
    History read(String station);

    /** False while they cannot be written. Touches no disk. */
    default boolean isSaved() {
      return true;
    }
  }
}
