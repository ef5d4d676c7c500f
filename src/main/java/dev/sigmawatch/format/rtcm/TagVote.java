package dev.sigmawatch.format.rtcm;

import java.util.List;

/**
 * Finds the time of an epoch whose constellations may disagree. A set of constellations is a bit
 * mask of their places in the list.
 */
final class TagVote {
  private final List<SystemMessages> systems;
  private final GlonassClock glonass;

  /** Earlier entries of {@code systems} win a tie. */
  TagVote(List<SystemMessages> systems, GlonassClock glonass) {
    this.systems = systems;
    this.glonass = glonass;
  }

  /** Whether a constellation's tag names this GPS time of week. A GLONASS tag has no day. */
  boolean isAt(SystemMessages system, int tagMillis, int gpsMillis) {
    return system.isGlonass()
        ? TimeTags.same(glonass.gpsMillis(tagMillis), gpsMillis, TimeTags.DAY_MILLIS)
        : TimeTags.same(tagMillis, gpsMillis, TimeTags.WEEK_MILLIS);
  }

  /** The members of a set whose time tags agree with a tag of the given constellation. */
  int agreeing(int set, SystemMessages system, int tagMillis) {
    int agreeing = 0;
    for (int rest = set; rest != 0; rest &= rest - 1) {
      SystemMessages other = first(rest);
      boolean agrees =
          system.isGlonass()
              ? isAt(system, tagMillis, gpsMillis(other))
              : isAt(other, other.tagMillis, tagMillis);
      agreeing |= agrees ? Integer.lowestOneBit(rest) : 0;
    }
    return agreeing;
  }

  /**
   * The largest group of constellations whose tags agree. A tie goes to the group whose tag has
   * advanced, then to the one confirmed in earlier epochs, then to the one at the expected time.
   *
   * @param expectedMillis the GPS time of week of the last epoch plus the last step
   */
  int winners(int set, int expectedMillis) {
    int winners = 0;
    int bestScore = -1;
    for (int rest = set; rest != 0 && winners != set; rest &= rest - 1) {
      SystemMessages system = first(rest);
      int group = agreeing(set, system, system.tagMillis);
      if (first(group) != system) {
        continue; // counted already; GLONASS, which comes last, must not unite different days
      }
      int score = 8 * withSatellites(group) + (system.advanced ? 4 : 0);
      if (system.confirmed) {
        score += isAt(system, system.tagMillis, expectedMillis) ? 3 : 2;
      }
      if (score > bestScore) {
        bestScore = score;
        winners = group;
      }
    }
    crossCheckLeapSeconds(set, first(winners));
    return first(winners).isGlonass()
        ? winners
        : agreeing(set, first(winners), first(winners).tagMillis);
  }

  private void crossCheckLeapSeconds(int set, SystemMessages lead) {
    int last = systems.size() - 1;
    if ((set >> last) != 0 && !lead.isGlonass()) {
      glonass.crossCheck(systems.get(last).tagMillis, lead.tagMillis);
    }
  }

  /** Whether one set would lose a vote against another. */
  static boolean isWeaker(int set, int other) {
    int larger = Integer.bitCount(other) - Integer.bitCount(set);
    return larger > 0 || (larger == 0 && Integer.lowestOneBit(other) < Integer.lowestOneBit(set));
  }

  /** The first member of a set that is not empty. */
  SystemMessages first(int set) {
    return systems.get(Integer.numberOfTrailingZeros(set));
  }

  private int gpsMillis(SystemMessages system) {
    return system.isGlonass() ? glonass.gpsMillis(system.tagMillis) : system.tagMillis;
  }

  /**
   * Counts the members that have satellites. The tag of a constellation that the receiver is not
   * tracking may be wrong.
   */
  private int withSatellites(int set) {
    int count = 0;
    for (int rest = set; rest != 0; rest &= rest - 1) {
      count += first(rest).hasSatellites() ? 1 : 0;
    }
    return count;
  }
}
