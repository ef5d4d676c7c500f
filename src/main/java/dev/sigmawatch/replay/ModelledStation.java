package dev.sigmawatch.replay;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.Response;
import dev.sigmawatch.monitor.detect.ModelTerms;
import dev.sigmawatch.monitor.status.NotAssured;
import dev.sigmawatch.monitor.track.Site;
import dev.sigmawatch.monitor.track.StationPosition;
import dev.sigmawatch.noise.ChannelModel;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.PairModel;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A model under given settings, as a station's monitor would take it: with its sample period and
 * cap, less the curves that are unfit, and with the warnings that the monitor would log.
 */
public final class ModelledStation {
  private final NoiseModel given;
  private final ModelTerms station;
  private final ModelTerms approaches;
  private final Site site = new Site();

  /** {@code stated} is the configured position; with null, the model's is taken. */
  public ModelledStation(
      NoiseModel given,
      MonitorSettings monitor,
      IntegritySettings integrity,
      @Nullable Ecef stated) {
    this.given = given;
    station = ModelTerms.of(given, monitor, integrity);
    approaches = ModelTerms.ofApproaches(given, monitor, integrity);
    // The data's rate rounds the period up, as from 200 s to 210 s, and the model has recorded
    // that.
    double periodSeconds = monitor.samplePeriodSeconds();
    if (station.areIndependent()) {
      for (PairModel pair : model().pairs().values()) {
        periodSeconds = Math.max(periodSeconds, pair.sampling().periodSeconds());
      }
    }
    station.setSamplePeriod(periodSeconds);
    approaches.setSamplePeriod(periodSeconds);
    StationPosition position = new StationPosition();
    Ecef place = stated != null ? stated : given.position();
    if (place != null) {
      position.configure(place);
    }
    site.review(model(), position, "");
  }

  /** The model as its file holds it. */
  public NoiseModel given() {
    return given;
  }

  /** The model less the curves that are unfit. */
  NoiseModel model() {
    return station.model();
  }

  /** Null if no approach may use this pair. */
  @Nullable ChannelModel forApproaches(PairKey pair) {
    return approaches.curve(pair);
  }

  /** Whether any signal pair has a sigma for the smoothed code. */
  public boolean servesApproaches() {
    return model().pairs().keySet().stream().anyMatch(pair -> forApproaches(pair) != null);
  }

  Site site() {
    return site;
  }

  public IntegrityCase integrityCase() {
    return station.integrityCase();
  }

  /** Whether it gives the measured level, which the paper's budget does not bind. */
  public boolean isMeasured() {
    return site.prediction() != null;
  }

  /** Why the station would not be assured, as far as the model and the settings tell. */
  public Set<NotAssured> notAssured() {
    Set<NotAssured> causes = EnumSet.noneOf(NotAssured.class);
    if (model().pairs().isEmpty()) {
      causes.add(NotAssured.NO_MODEL);
    }
    if (!site.fitsModel()) {
      causes.add(NotAssured.OTHER_SITE);
    }
    if (!model().predictsRanges()) {
      causes.add(NotAssured.NO_PREDICTION);
    }
    if (!station.areIndependent()) {
      causes.add(NotAssured.CORRELATED);
    }
    if (!(isMeasured() || integrityCase().feasible())
        || integrityCase().monitor().station() != Response.EXCLUDE) {
      causes.add(NotAssured.BUDGET);
    }
    return causes;
  }

  /** The warnings that a station with approaches would log about this model. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    Stream.of(site.notices(), station.notices(), approaches.notices())
        .flatMap(List::stream)
        .forEach(notice -> warnings.add(notice.text()));
    for (PairKey pair : new TreeSet<>(model().pairs().keySet())) {
      if (forApproaches(pair) == null) {
        warnings.add(
            "the model has no sigma for the smoothed code of "
                + pair
                + ", so no approach uses it; calibrate again");
      }
    }
    return warnings;
  }
}
