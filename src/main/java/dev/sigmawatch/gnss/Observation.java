package dev.sigmawatch.gnss;

/**
 * One signal of one satellite at one epoch. A value that the receiver did not give is NaN.
 *
 * @param slip the receiver's flags or lock time say that the carrier may have slipped since this
 *     signal's last valid phase
 * @param halfCycleUnresolved the phase may be off by half a cycle
 * @param lockSeconds the carrier has been tracked without a break for at least this long
 */
public record Observation(
    Signal signal,
    double codeMeters,
    double phaseCycles,
    double cn0DbHz,
    boolean slip,
    boolean halfCycleUnresolved,
    double lockSeconds) {

  /** Without a lock time. */
  public Observation(
      Signal signal,
      double codeMeters,
      double phaseCycles,
      double cn0DbHz,
      boolean slip,
      boolean halfCycleUnresolved) {
    this(signal, codeMeters, phaseCycles, cn0DbHz, slip, halfCycleUnresolved, Double.NaN);
  }

  /** Whether code minus carrier can be formed from it. */
  public boolean isComplete() {
    return Double.isFinite(codeMeters) && Double.isFinite(phaseCycles) && !halfCycleUnresolved;
  }

  public Observation withCode(double meters) {
    return new Observation(
        signal, meters, phaseCycles, cn0DbHz, slip, halfCycleUnresolved, lockSeconds);
  }

  public Observation withPhase(double cycles) {
    return new Observation(
        signal, codeMeters, cycles, cn0DbHz, slip, halfCycleUnresolved, lockSeconds);
  }

  public Observation withoutPhase() {
    return new Observation(signal, codeMeters, Double.NaN, cn0DbHz, false, false, Double.NaN);
  }
}
