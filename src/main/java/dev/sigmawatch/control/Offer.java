package dev.sigmawatch.control;

import dev.sigmawatch.commissioning.Round;
import dev.sigmawatch.config.LoadedModel;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.store.Account;
import dev.sigmawatch.store.CalibrationFiles;
import dev.sigmawatch.store.JournalEntry;
import dev.sigmawatch.store.StandingEntries;
import dev.sigmawatch.store.StationStore;
import dev.sigmawatch.store.StoredStations;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * The model that a station offers, and the steps of {@code adopt}.
 *
 * <p>The journal entry decides the adoption. The offer's file is renamed only after that, and if a
 * kill comes between the two, the next start renames it.
 */
public record Offer(CalibrationFiles files, LoadedModel model) {
  /** Reads the offer's file, or throws {@link BadInputException}. */
  public static Offer read(String id, CalibrationFiles files) {
    if (Files.notExists(files.offer())) {
      throw nothingOffered(id);
    }
    return new Offer(files, LoadedModel.read(files.offer()).movedTo(files.model()));
  }

  public static BadInputException nothingOffered(String id) {
    return new BadInputException(
        id
            + ": no model is offered, so nothing was changed; a station with auto_calibrate offers one when 30 hours of data give a better model than the one in force");
  }

  /** The journal entry that adopts this model after these entries. */
  public StationStore.EntryMaker entry(StandingEntries standing, String reason, Account account) {
    JournalEntry.ModelChange earlier = standing.adoption();
    String replaced = earlier != null ? earlier.replacesSha256() : standing.modelSha256();
    return (sequence, logged) ->
        new JournalEntry.ModelChange(
            sequence,
            logged,
            model.sha256(),
            "adopted the offered model: " + reason,
            account,
            replaced);
  }

  /** What to tell the operator. */
  public String confirmation(String id) {
    return id + ": adopted the offered model, which is now " + files.model();
  }

  /**
   * Renames the offer's file, if it holds the model that the journal has adopted. Returns whether
   * it did.
   */
  public static boolean finishAdoption(CalibrationFiles files, StandingEntries standing) {
    JournalEntry.ModelChange adoption = standing.adoption();
    if (adoption == null || !LoadedModel.isIn(files.offer(), adoption.modelSha256())) {
      return false;
    }
    try {
      files.moveOfferToModel();
      return true;
    } catch (IOException e) {
      throw BadInputException.cannot("write", files.model(), e);
    }
  }

  /** Adopts the offer of a station that no daemon runs. */
  static List<String> adoptStored(
      StoredStations stations, String id, String reason, Account account) {
    CalibrationFiles files = stations.calibrationFiles(id);
    Offer offer = read(id, files);
    StandingEntries standing = stations.standing(id);
    if (!finishAdoption(files, standing)) {
      if (!wasOffering(files) || Objects.equals(offer.model.sha256(), standing.modelSha256())) {
        throw nothingOffered(id);
      }
      stations.add(id, offer.entry(standing, reason, account));
      finishAdoption(files, stations.standing(id));
    }
    return List.of(offer.confirmation(id), id + ": it is in force from the daemon's next start");
  }

  /** The file of a withdrawn offer stays, so the station's last saved findings decide. */
  private static boolean wasOffering(CalibrationFiles files) {
    AtomicBoolean offering = new AtomicBoolean();
    try {
      files.readLearning(
          Round.VERSION,
          (segment, version) ->
              offering.set(new Round().readSegment(segment, version).offer() != null));
    } catch (IOException e) {
      throw BadInputException.cannot("read", files.learning(), e);
    }
    return offering.get();
  }
}
