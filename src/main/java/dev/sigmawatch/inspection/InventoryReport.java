package dev.sigmawatch.inspection;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.format.StreamCounts;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Geodetic;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Smoothing;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.Finding;
import dev.sigmawatch.monitor.status.Reason;
import dev.sigmawatch.recording.Recordings.ReadSummary;
import dev.sigmawatch.replay.Replay;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Formats an {@link Inventory} as text, and lists what is missing for monitoring. */
final class InventoryReport {

  private static final double MAX_LOST_SHARE = 0.1;
  private static final int MESSAGES_PER_LINE = 4;

  private final Inventory seen;
  private final ReadSummary summary;
  private final Replay given;

  /** Whether the data is a sample of a live source, whose length --seconds sets. */
  private final boolean live;

  private final List<String> lines = new ArrayList<>();

  InventoryReport(Inventory seen, ReadSummary summary, Replay given, boolean live) {
    this.seen = seen;
    this.summary = summary;
    this.given = given;
    this.live = live;
  }

  List<String> lines() {
    lines.clear();
    row(
        "Format",
        String.join(", ", summary.formats())
            + (summary.files() > 1 ? " in " + summary.files() + " files" : ""));
    addTimes();
    addStation();
    if (summary.counts().bytes() > 0) {
      addFrames(summary.counts());
    }
    if (seen.epochs > 0) {
      addConstellations();
    }
    List<String> notes = new ArrayList<>();
    seen.notices.forEach(
        (key, notice) -> {
          int count = seen.noticeCounts.getOrDefault(key, 1);
          notes.add(notice.text() + (count > 1 ? " (" + count + " times)" : ""));
        });
    addNotes(notes);
    List<String> missing = seen.epochs > 0 ? missing() : List.of();
    notes.removeIf(note -> missing.stream().anyMatch(item -> item.contains(note)));
    addList("Notes", notes);
    if (seen.epochs > 0) {

      addList("Missing for monitoring", missing);
      if (missing.isEmpty()) {
        lines.add("");
        lines.add("Nothing is missing for monitoring.");
      }
    }
    return List.copyOf(lines);
  }

  private void addTimes() {
    GpsTime first = seen.first;
    GpsTime last = seen.last;
    double intervalSeconds = seen.intervalSeconds();
    StringBuilder epochs = new StringBuilder().append(seen.epochs);
    if (!Double.isNaN(intervalSeconds)) {
      epochs.append(", ").append(every(intervalSeconds));
    }
    epochs.append(seen.missingEpochs > 0 ? "; " + seen.missingEpochs + " lost" : "");
    epochs.append(seen.jumps > 0 ? "; outages or time jumps: " + seen.jumps : "");
    epochs.append(seen.restarts > 0 ? "; changes of station or restarts: " + seen.restarts : "");
    row("Epochs", epochs.toString());
    addRates();
    if (first != null && last != null) {
      long seconds = Math.max(0, Math.round(last.secondsSince(first)));
      row(
          "Time",
          Text.format(
              "%s to %s (%d:%02d:%02d)",
              first, last, seconds / 3600, seconds / 60 % 60, seconds % 60));
      row(
          "Monitor",
          Text.format("available for %.1f%% of the epochs", 100 * seen.trial.availableShare()));
      row("Slips", seen.slips + " flagged by the receiver");
      row(
          "Smoothing",
          seen.smoothing.equals(Smoothing.NONE)
              ? "none declared"
              : "declared, " + seen.smoothing.label());
    }
  }

  /** Lists each constellation's rate, if any is slower than the stream's. */
  private void addRates() {
    Map<Double, List<String>> systems = new TreeMap<>();
    seen.constellations.forEach(
        (constellation, system) -> {
          if (!Double.isNaN(system.intervalSeconds())) {
            systems
                .computeIfAbsent(system.intervalSeconds(), unused -> new ArrayList<>())
                .add(constellation.label());
          }
        });
    if (systems.keySet().stream().anyMatch(seconds -> seconds > seen.intervalSeconds())) {
      row(
          "Rates",
          systems.entrySet().stream()
                  .map(rate -> String.join(", ", rate.getValue()) + " " + every(rate.getKey()))
                  .collect(Collectors.joining("; "))
              + (systems.size() == 1 ? ", in turns" : ""));
    }
  }

  private static String every(double seconds) {
    return "every " + BigDecimal.valueOf(seconds).stripTrailingZeros().toPlainString() + " s";
  }

  private void addStation() {
    row("Receiver", seen.equipment.receiver());
    row("Antenna", seen.equipment.antenna());
    Ecef position = seen.trial.monitor.tested().facts().position();
    if (position != null) {
      Geodetic place = Geodetic.of(position);
      row(
          "Position",
          Text.format(
              "%.3f,%.3f,%.3f (latitude %.5f, longitude %.5f, height %.0f m), %s",
              position.xMeters(),
              position.yMeters(),
              position.zMeters(),
              Math.toDegrees(place.latitudeRad()),
              Math.toDegrees(place.longitudeRad()),
              place.heightMeters(),
              !seen.trial.monitor.isPositionStated()
                  ? "computed"
                  : given.position() != null ? "as given" : "from the data"));
    } else if (seen.epochs > 0) {
      row("Position", "unknown");
    }
    row(
        "Orbits",
        seen.withEphemeris.isEmpty()
            ? "none"
            : seen.withEphemeris.size()
                + " satellites, "
                + seen.firstOrbit
                + " to "
                + seen.lastOrbit);
    if (!seen.withLookAngles.isEmpty()) {
      row("", "the receiver's own look angles for " + seen.withLookAngles.size() + " satellites");
    }
  }

  private void addFrames(StreamCounts counts) {
    row(
        "Frames",
        Text.format(
            "%d good (%d malformed, %d of types not used), %d checksum failures, %d of %d bytes skipped",
            counts.goodFrames(),
            counts.malformed(),
            counts.unsupported(),
            counts.checksumFailures(),
            counts.skippedBytes(),
            counts.bytes()));
    List<StreamCounts.MessageCount> messages = counts.messages();
    for (int from = 0; from < messages.size(); from += MESSAGES_PER_LINE) {
      row(
          from == 0 ? "Messages" : "",
          messages.subList(from, Math.min(messages.size(), from + MESSAGES_PER_LINE)).stream()
              .map(message -> Text.format("%-21s", message.name() + ": " + message.frames()))
              .collect(Collectors.joining(" "))
              .stripTrailing());
    }
  }

  private void addConstellations() {
    String pattern = "%-9s  %10s  %10s  %-22s  %s";
    lines.add("");
    lines.add(
        Text.format(
            pattern, "System", "Satellites", "With orbit", "Signals", "Usable pairs (satellites)"));
    seen.constellations.forEach(
        (constellation, system) -> {
          List<String> pairs =
              seen.trial.usualPairs(constellation).entrySet().stream()
                  .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                  .map(entry -> entry.getKey() + " (" + entry.getValue() + ")")
                  .toList();
          lines.add(
              Text.format(
                  pattern,
                  constellation.label(),
                  system.satellites.size(),
                  system.located.size(),
                  joined(new TreeSet<>(system.signals)),
                  pairs.isEmpty() ? "none" : joined(pairs)));
        });
    lines.add("");
    seen.constellations.forEach(
        (constellation, system) ->
            row(constellation.label(), joined(new TreeSet<>(system.satellites))));
  }

  private void addNotes(List<String> notes) {
    seen.constellations.forEach(
        (constellation, system) -> {
          String whyNotMonitored = seen.trial.whyNotMonitored(constellation);
          if (constellation == Constellation.GLONASS
              && !system.anyGlonassChannel
              && system.located.isEmpty()) {
            notes.add(
                "GLONASS needs its frequency channels, which this data lacks; they come with its orbits (--nav) or with MSM5 or MSM7");
          } else if (whyNotMonitored != null) {
            notes.add(whyNotMonitored);
          }
        });
    for (Finding finding : seen.trial.monitor.tested().facts().findings()) {
      // The monitor logs a finding only after it has persisted, so add those not yet logged.
      if (!seen.notices.containsKey(finding.key())) {
        notes.add(finding.notice().text());
      }
    }
    if (seen.last != null && !seen.last.isDated()) {
      notes.add("the week is unknown, because RTCM3 observations carry none; give --date or --nav");
    }
  }

  private List<String> missing() {
    List<String> missing = new ArrayList<>();
    StationReport unavailableReport = seen.trial.unavailableReport();
    if (unavailableReport != null) {
      unavailableReport
          .reasons()
          .forEach(reason -> missing.add(describe(reason, unavailableReport)));
    }
    if (seen.missingEpochs > MAX_LOST_SHARE * seen.epochs) {
      missing.add(
          Text.format(
              "a reliable link: %.0f%% of the epochs are lost, and each gap can cost a satellite its test. Raise the baud rate or send fewer messages.",
              100.0 * seen.missingEpochs / (seen.missingEpochs + seen.epochs)));
    }
    return missing;
  }

  /** The monitor's meaning and remedy for a reason, plus advice specific to {@code inspect}. */
  private String describe(Reason reason, StationReport report) {
    String text = reason.wireName() + ": " + report.meaning(reason) + ". " + report.remedy(reason);
    double periodSeconds = given.settings().samplePeriodSeconds();
    if (reason == Reason.WARMING_UP && seen.longestRunSeconds < periodSeconds) {
      return text
          + Text.format(
              " The longest unbroken stretch lasts %.0f s, and a satellite is first tested after %.0f s. %s",
              seen.longestRunSeconds,
              periodSeconds,
              live ? "--seconds listens longer." : "Record for longer, without outages.");
    }
    return reason == Reason.NO_ORBITS && live
        ? text + " Orbits can take minutes to come: --seconds listens longer."
        : text;
  }

  private static String joined(Collection<?> items) {
    return items.stream().map(String::valueOf).collect(Collectors.joining(" "));
  }

  /** An empty value gives no row. */
  private void row(String label, String value) {
    if (!value.isEmpty()) {
      lines.add(Text.format("%-10s %s", label, Text.printable(value)));
    }
  }

  private void addList(String title, List<String> items) {
    if (!items.isEmpty()) {
      lines.add("");
      lines.add(title + ":");
      items.forEach(item -> lines.add("- " + Text.printable(item)));
    }
  }
}
