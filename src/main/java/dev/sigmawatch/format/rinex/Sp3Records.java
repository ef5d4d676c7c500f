package dev.sigmawatch.format.rinex;

import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage.EphemerisMessage;
import dev.sigmawatch.format.ReceiverMessage.NoticeMessage;
import dev.sigmawatch.format.rinex.RinexReader.Records;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.orbit.KeplerOrbit;
import dev.sigmawatch.orbit.PreciseEphemeris;
import dev.sigmawatch.orbit.PreciseEphemeris.Sp3Row;
import java.io.IOException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The lines of an SP3 file, versions a to d, after its first. Of the header only the time system is
 * used, so its counts and lists may be wrong. Each satellite's rows are delivered as one table.
 *
 * <pre>
 * *  2010  1  1  0 15  0.00000000
 * PG02  15795.240348   1871.472881 -21293.802694    210.261972  9  6  9  85 E   M
 *       x in km        y           z                clock in µs    clock jump^   ^manoeuvre
 * </pre>
 */
final class Sp3Records implements Records {
  private static final int FIELD_WIDTH = 14;
  private static final int CLOCK_COLUMN = 46;
  private static final int CLOCK_JUMP_COLUMN = 74;
  private static final int MANOEUVRE_COLUMN = 78;

  /** An unknown clock is written as 999999.999999, and an unknown position as zeros. */
  private static final double UNKNOWN_CLOCK_MICROSECONDS = 999_999;

  /** A longer table is delivered in pieces, which bounds the memory. */
  private static final int MAX_ROWS = 600;

  private static final int TAI_LEAD_SECONDS = 19;

  private final Lines lines;
  private final ReceiverListener listener;
  private final Map<Satellite, List<Sp3Row>> tables = new TreeMap<>();

  /** The satellites with a manoeuvre or clock jump since their last usable row. */
  private final Set<Satellite> discontinuous = new HashSet<>();

  /** The satellites with a position at the current epoch. */
  private final Set<Satellite> present = new HashSet<>();

  private @Nullable String timeSystem;
  private @Nullable GpsTime epoch;
  private long previousEpochNanos;
  private boolean anyPosition;
  private boolean anyDelivered;
  private boolean complete;

  Sp3Records(Lines lines, ReceiverListener listener) {
    this.lines = lines;
    this.listener = listener;
  }

  /** Whether this is a first line such as {@code #cP2010 1 1}. Version a may lack its letters. */
  static boolean startsFile(Columns line) {
    return line.at(0) == '#'
        && line.text(0, 19).matches("#[a-dA-D ][PV ][0-9]{4}( [ 0-9][0-9]){4}");
  }

  @Override
  public boolean canResumeAt(Columns line) {
    return line.at(0) == '*' || isLastLine(line);
  }

  private static boolean isLastLine(Columns line) {
    return line.text(0, 3).equals("EOF");
  }

  @Override
  public void read() throws IOException, DamagedRecordException {
    Columns line = lines.line();
    if (line.at(0) == 'P') {
      readRow(line);
    } else if (line.at(0) == '*') {
      beginEpoch(timeOf(line.calendar(7, 4, 12)));
    } else if (timeSystem == null && line.text(0, 2).equals("%c")) {
      timeSystem = line.text(9, 3);
    } else if (isLastLine(line)) {
      complete = true;
    }
  }

  /** GLO means UTC, as it does in RINEX. Versions a and b have "ccc" and are in GPS time. */
  private GpsTime timeOf(LocalDateTime calendar) {
    GpsTime asWritten = GpsTime.ofCalendar(calendar);
    String system = timeSystem == null ? "" : timeSystem;
    return switch (system) {
      case "", "ccc", "GPS", "GAL", "QZS", "IRN" -> asWritten;
      case "UTC", "GLO" -> GpsTime.ofUtc(calendar.toInstant(ZoneOffset.UTC));
      case "BDT", "BDS" -> asWritten.plusSeconds(KeplerOrbit.BEIDOU_LAG_SECONDS);
      case "TAI" -> asWritten.plusSeconds(-TAI_LEAD_SECONDS);
      default -> throw lines.refusal("the header names the unknown time system '" + system + "'");
    };
  }

  private void beginEpoch(GpsTime time) {
    if (epoch != null && time.compareTo(epoch) <= 0) {
      deliverAll();
    }
    previousEpochNanos = epoch == null ? time.nanos() : epoch.nanos();
    epoch = time;
    complete = false;
    present.clear();
  }

  private void readRow(Columns line) throws IOException, DamagedRecordException {
    if (lines.isUnterminated() && line.length() < CLOCK_COLUMN + FIELD_WIDTH) {
      throw RinexReader.truncated(lines);
    }
    Satellite satellite = line.satellite(1);
    if (satellite == null || epoch == null) {
      return;
    }
    if (line.at(CLOCK_JUMP_COLUMN) == 'E' || line.at(MANOEUVRE_COLUMN) == 'M') {
      discontinuous.add(satellite);
    }
    double x = line.number(4, FIELD_WIDTH) * 1000;
    double y = line.number(4 + FIELD_WIDTH, FIELD_WIDTH) * 1000;
    double z = line.number(4 + 2 * FIELD_WIDTH, FIELD_WIDTH) * 1000;
    if (x == 0 && y == 0 && z == 0) {
      return;
    }
    if (!present.add(satellite)) {
      throw new DamagedRecordException(satellite + " comes twice in one epoch");
    }
    anyPosition = true;
    double microseconds = line.number(CLOCK_COLUMN, FIELD_WIDTH);
    // Programs that know no clocks write zeros or nothing.
    if (microseconds == 0 || Math.abs(microseconds) >= UNKNOWN_CLOCK_MICROSECONDS) {
      return;
    }
    List<Sp3Row> table = tables.computeIfAbsent(satellite, unused -> new ArrayList<>());
    if (table.size() == MAX_ROWS) {
      deliver(satellite, table);
      table.clear();
    }
    table.add(
        new Sp3Row(
            epoch.nanos(), x, y, z, microseconds * 1e-6, discontinuous.remove(satellite), false));
  }

  @Override
  public boolean finish() {
    for (Satellite satellite : present) {
      List<Sp3Row> table = tables.get(satellite);
      // The last epoch of many files has positions but no clocks.
      if (table != null
          && !discontinuous.contains(satellite)
          && table.get(table.size() - 1).nanos() >= previousEpochNanos) {
        table.add(table.remove(table.size() - 1).atEndOfFile());
      }
    }
    deliverAll();
    if (anyPosition && !anyDelivered) {
      throw lines.refusal(
          "this SP3 file has no satellite clocks, which the range check needs; give one that has,"
              + " or a RINEX navigation file");
    }
    return complete;
  }

  private void deliverAll() {
    tables.forEach(this::deliver);
    tables.clear();
  }

  private void deliver(Satellite satellite, List<Sp3Row> table) {
    if (!anyDelivered) {
      anyDelivered = true;
      listener.accept(
          NoticeMessage.warning(
              "sp3_no_health",
              "SP3 orbits carry no health, so a satellite that has no broadcast orbit is used even"
                  + " if its operator forbids that; add a RINEX navigation file where there is one"));
    }
    listener.accept(new EphemerisMessage(new PreciseEphemeris(satellite, table)));
  }
}
