package dev.sigmawatch.report;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.monitor.Verdict;
import dev.sigmawatch.monitor.status.Cause;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.replay.ServiceTallies.CountedCause;
import dev.sigmawatch.replay.ServiceTallies.ServiceTally;
import dev.sigmawatch.replay.Tally;
import dev.sigmawatch.report.Document.Tone;
import dev.sigmawatch.report.Section.Table;
import java.util.ArrayList;
import java.util.List;

/** The state and the causes of each service in a replay, in the words of {@link Verdict}. */
final class ServiceFindings {
  private final List<Entry> entries = new ArrayList<>();

  /**
   * The station or one approach.
   *
   * @param last its verdict at the last epoch
   * @param standing its causes at the last epoch; for an approach, only its own
   */
  private record Entry(
      String name, ServiceTally tally, Verdict.Service last, List<Cause> standing) {
    Tone tone() {
      if (tally.availability() == 0) {
        return Tone.BAD;
      }
      boolean good =
          tally.outageEpochs() == 0
              && tally.assuredShare() == tally.availability()
              && last.tone() == Verdict.Tone.GOOD;
      return good ? Tone.GOOD : Tone.WARN;
    }

    /** The causes that stand at the last epoch, then those that have ended. */
    List<Cause> causes() {
      List<Cause> all = new ArrayList<>(standing);
      for (CountedCause counted : tally.causes()) {
        Cause cause = counted.cause();
        if (standing.stream().noneMatch(one -> one.code().equals(cause.code()))) {
          // The time that a warm-up had left means nothing once it is over.
          all.add(cause.effect() == Cause.Effect.STARTING ? Cause.of(Reason.WARMING_UP) : cause);
        }
      }
      return all;
    }

    String describe(Cause cause) {
      long epochs =
          tally.causes().stream()
              .filter(one -> one.cause().code().equals(cause.code()))
              .mapToLong(CountedCause::epochs)
              .sum();
      String when =
          epochs == 0
              ? "at the last epoch"
              : "in "
                  + Wording.counted(epochs, "epoch")
                  + (standing.contains(cause) ? ", up to the last" : "");
      return Text.format("%s, %s %s: %s.", name, cause.code(), when, cause.meaning());
    }
  }

  ServiceFindings(Tally tally) {
    Verdict last = Verdict.of(tally.last());
    entries.add(
        new Entry("Station", tally.services().get(0), last.station(), last.station().causes()));
    for (Verdict.Service approach : last.approaches()) {
      List<Cause> own = new ArrayList<>(approach.causes());
      own.removeAll(last.station().causes());
      entries.add(
          new Entry(
              "Approach " + approach.id(), tally.services().get(entries.size()), approach, own));
    }
  }

  /**
   * Good only if every service was available and assured from the end of its start to the last
   * epoch.
   */
  Tone tone() {
    return entries.stream().map(Entry::tone).max(Tone::compareTo).orElseThrow();
  }

  /**
   * A sentence, without its full stop, for each approach that was down while the station was up.
   */
  List<String> approachOutages() {
    double ofStation = entries.get(0).tally.availability();
    return entries.stream()
        .filter(one -> one.tally.availability() < ofStation && one.tone() != Tone.GOOD)
        .filter(one -> one.tally.availability() == 0 || one.tally.outageEpochs() > 0)
        .map(
            one ->
                one.name
                    + (one.tally.availability() == 0
                        ? " was never available"
                        : " was available for "
                            + Wording.percent(one.tally.availability())
                            + " of the epochs"))
        .toList();
  }

  /** Adds the services and their causes to the verdict, with the remedies for those not good. */
  void addTo(Document document) {
    document.lowerTo(tone());
    document
        .explanation()
        .table(
            new Table(
                List.of("Service", "Available", "Assured", "At the last epoch"),
                entries.stream().map(ServiceFindings::cells).toList()));
    addCausesTo(document.explanation());
    entries.stream()
        .filter(one -> one.tone() != Tone.GOOD)
        .flatMap(
            one ->
                one.causes().stream()
                    .filter(
                        cause ->
                            cause.effect() != Cause.Effect.STARTING
                                || one.standing.contains(cause)))
        .map(cause -> cause.code() + ": " + cause.remedy())
        .distinct()
        .forEach(document::advise);
  }

  void addCausesTo(Section section) {
    section.bullets(
        entries.stream().flatMap(one -> one.causes().stream().map(one::describe)).toList());
  }

  private static List<String> cells(Entry one) {
    return List.of(
        one.name,
        Wording.percent(one.tally.availability()),
        Wording.percent(one.tally.assuredShare()),
        one.last.state().label());
  }
}
