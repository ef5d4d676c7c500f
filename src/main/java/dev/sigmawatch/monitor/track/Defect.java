package dev.sigmawatch.monitor.track;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.monitor.status.Finding;
import dev.sigmawatch.monitor.status.Reason;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What can be wrong with the signals of a constellation, in the order of the monitor's stages. */
enum Defect {
  NO_CODE(
      "the data has no pseudorange on %s",
      "Have the receiver or the converter give code and phase on two bands."),
  NO_PHASE(
      "the data has no carrier phase on %s",
      "Have the receiver or the converter give the phase with the code, as MSM4 to MSM7 and RXM-RAWX do."),
  HALF_CYCLE(
      "the half cycle of the phase stays unresolved on %s",
      "Check the signal's strength, and that the receiver or the converter clears its half-cycle flag."),
  WRONG_SIGN(
      "the carrier phase has the wrong sign on %s: it falls as the range grows",
      "Correct the phase's sign in the converter or the receiver."),
  WRONG_WAVELENGTH(
      "the carrier phase does not fit the wavelength of its label on %s",
      "Correct the signal's label or the phase's unit in the converter or the receiver."),
  RESTARTS(
      "nearly every epoch of %s is marked as another station's or as a restart, which ends all arcs",
      "Check that the station's id and its stated position stay the same, as they do not during a survey-in."),
  LOCK_TIMES(
      "the lock times of %s do not keep up with the time tags, so nearly every epoch counts as a slip",
      "Check the unit of the lock time in the receiver or the converter."),
  SLIP_FLAGS(
      "nearly every epoch of %s is flagged as a slip",
      "Check the loss-of-lock flags of the receiver or the converter, and turn duty cycling off."),
  PHASE_STEPS(
      "the two carriers of %s step against each other at nearly every epoch",
      "Check the signals' labels and GLONASS channels. A disturbed ionosphere needs a higher data rate."),
  GAPS(
      "a gap or a change of signals ends the arcs of %s at nearly every epoch",
      "Check the link for lost messages.");

  private final String cause;
  private final String remedy;

  Defect(String cause, String remedy) {
    this.cause = cause;
    this.remedy = remedy;
  }

  /** {@code subject} lists the constellations or signals that have it. */
  Finding on(String subject, @Nullable Reason explains) {
    // Signals come and go with their satellites, so only the constellations enter the key.
    List<Constellation> systems =
        Stream.of(Constellation.values()).filter(one -> subject.contains(one.label())).toList();
    return new Finding(name() + " " + systems, explains, cause.replace("%s", subject), remedy);
  }
}
