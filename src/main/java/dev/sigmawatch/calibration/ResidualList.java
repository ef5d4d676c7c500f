package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.LookAngles;
import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;

/**
 * Evenly spread residuals of some tracks, each made only when it is asked for. Only a report asks,
 * and as objects they would take a daemon more memory than its log.
 */
final class ResidualList extends AbstractList<Residual> implements RandomAccess {
  /** The figures look no different with more points than this. */
  private static final int MOST = 20_000;

  private final LoggedTrack[] tracks;
  private final int[] points;
  private final float[] zs;
  private final float[] sigmasMeters;
  private int size;

  /** Of the points that counted in the last run. */
  ResidualList(List<TrackResiduals> runs) {
    int all = runs.stream().mapToInt(TrackResiduals::size).sum();
    int every = 1 + all / MOST;
    tracks = new LoggedTrack[all / every + runs.size()];
    points = new int[tracks.length];
    zs = new float[tracks.length];
    sigmasMeters = new float[tracks.length];
    for (TrackResiduals one : runs) {
      // A snapshot, since the log may go on and give points up.
      LoggedTrack track = one.track.snapshot();
      for (int i = 0; i < track.size(); i += every) {
        if (one.counts(i)) {
          tracks[size] = track;
          points[size] = i;
          zs[size] = one.z[i];
          sigmasMeters[size++] = (float) one.nominalMeters(i);
        }
      }
    }
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public Residual get(int index) {
    LoggedTrack track = tracks[Objects.checkIndex(index, size)];
    int point = points[index];
    LookAngles angles = LookAngles.ofDegrees(track.azimuthDeg(point), track.elevationDeg(point));
    return new Residual(track.satellite, track.time(point), angles, zs[index], sigmasMeters[index]);
  }
}
