package dev.sigmawatch.client;

import java.util.List;

/**
 * Protection levels, with the satellites that they are for.
 *
 * @param verticalMeters NaN unless usable
 * @param horizontalMeters the lateral level, for an approach; NaN unless usable
 * @param satellites exactly those that the levels hold for. Use no others
 */
public record ClientLevels(
    Usability usability, double verticalMeters, double horizontalMeters, List<String> satellites) {

  static ClientLevels refused(Usability why) {
    return new ClientLevels(why, Double.NaN, Double.NaN, List.of());
  }
}
