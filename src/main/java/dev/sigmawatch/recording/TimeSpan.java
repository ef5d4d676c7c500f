package dev.sigmawatch.recording;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.notation.Durations;
import dev.sigmawatch.notation.Times;
import java.time.LocalTime;
import org.jspecify.annotations.Nullable;

/**
 * The part of the recordings that is wanted. Both ends are included.
 *
 * @param from null for the first epoch
 * @param to null for the last
 */
public record TimeSpan(@Nullable Bound from, @Nullable Bound to) {
  public static final TimeSpan ALL = new TimeSpan(null, null);

  /** One end of a span, which may depend on when the recordings start. */
  public sealed interface Bound {
    /** A date and time, a time of day such as 12:00, or a duration such as 90m. */
    static Bound parse(String text) {
      LocalTime timeOfDay = Times.parseTimeOfDay(text);
      if (timeOfDay != null) {
        return new TimeOfDay(timeOfDay);
      }
      // A number alone is refused: it could be seconds of the recording, of the day or of the week.
      return text.strip().matches("\\+?[\\d.]{1,7} ?[a-zA-Z][^:]*")
          ? new Elapsed(Durations.parseSeconds(text))
          : new At(Times.parse(text));
    }

    /**
     * The time on the scale of the first epoch, which may not know its week.
     *
     * @param earliest a time of day is the first such time from this one on
     */
    GpsTime resolve(GpsTime firstEpoch, GpsTime earliest);
  }

  record At(GpsTime time) implements Bound {
    @Override
    public GpsTime resolve(GpsTime firstEpoch, GpsTime earliest) {
      return firstEpoch.isDated()
          ? time
          : firstEpoch.nearestWithSecondsOfWeek(time.secondsOfWeek());
    }
  }

  record TimeOfDay(LocalTime time) implements Bound {
    private static final long NANOS_PER_DAY = GpsTime.NANOS_PER_WEEK / 7;

    @Override
    public GpsTime resolve(GpsTime firstEpoch, GpsTime earliest) {
      return new GpsTime(
          earliest.nanos() + Math.floorMod(time.toNanoOfDay() - earliest.nanos(), NANOS_PER_DAY));
    }
  }

  /** A duration from the first epoch. */
  public record Elapsed(double seconds) implements Bound {
    /** About 30 years: past the end of any recording, and within the range of a GpsTime. */
    private static final double MAX_SECONDS = 1e9;

    @Override
    public GpsTime resolve(GpsTime firstEpoch, GpsTime earliest) {
      return firstEpoch.plusSeconds(Math.min(seconds, MAX_SECONDS));
    }
  }
}
