package dev.sigmawatch.format.ubx;

import dev.sigmawatch.format.OrbitTerm;
import dev.sigmawatch.format.ubx.BitField.Coding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The field table of the pages that make up one ephemeris, for reading and for writing.
 *
 * <p>A table is written once, as a chain of calls in the order of the bits on the air, and only
 * read afterwards. A <em>set</em> is the words of all its pages, one page after another. A term
 * that the table names twice must have the same value in both places: that is how pages of
 * different issues are kept apart.
 */
final class PageLayout {
  private record Constant(BitField field, int value) {}

  private record Placed(OrbitTerm term, BitField field) {}

  private record SendTime(BitField field, int secondsIntoSet) {}

  /** The widest health word in RINEX, Galileo's. */
  private static final int HEALTH_BITS = 9;

  final int wordsPerPage;

  private final IntUnaryOperator placeOfDataBit;
  private final List<List<Constant>> constantsByPage = new ArrayList<>();
  private final List<Placed> fields = new ArrayList<>();
  private final List<SendTime> sendTimes = new ArrayList<>();
  private final int[] healthPlaces = new int[HEALTH_BITS];
  private int nextDataBit;

  /**
   * Starts an empty table.
   *
   * @param placeOfDataBit where the receiver puts a page's nth data bit; the table skips parity
   */
  PageLayout(int wordsPerPage, IntUnaryOperator placeOfDataBit) {
    this.wordsPerPage = wordsPerPage;
    this.placeOfDataBit = placeOfDataBit;
    Arrays.fill(healthPlaces, BitField.ABSENT);
    fields.add(new Placed(OrbitTerm.HEALTH, new BitField(healthPlaces, Coding.UNSIGNED, 1)));
  }

  PageLayout page() {
    constantsByPage.add(new ArrayList<>());
    nextDataBit = 0;
    return this;
  }

  PageLayout skip(int bits) {
    nextDataBit += bits;
    return this;
  }

  /** A preamble or a page number, by which the page is recognised. */
  PageLayout constant(int bits, int value) {
    BitField field = new BitField(take(bits, 0), Coding.UNSIGNED, 1);
    constantsByPage.get(pages() - 1).add(new Constant(field, value));
    return this;
  }

  PageLayout unsigned(OrbitTerm term, int bits, double unit) {
    return add(term, bits, Coding.UNSIGNED, unit);
  }

  PageLayout signed(OrbitTerm term, int bits, double unit) {
    return add(term, bits, Coding.TWOS_COMPLEMENT, unit);
  }

  PageLayout signAndMagnitude(OrbitTerm term, int bits, double unit) {
    return add(term, bits, Coding.SIGN_AND_MAGNITUDE, unit);
  }

  /** The low bits of the last field, which its own page had no room for. */
  PageLayout rest(int bits) {
    Placed begun = fields.remove(fields.size() - 1);
    fields.add(new Placed(begun.term(), begun.field().followedBy(takeInSet(bits))));
    return this;
  }

  /** A part of the RINEX health word, which has it from bit {@code lowestBit} upward. */
  PageLayout health(int bits, int lowestBit) {
    System.arraycopy(takeInSet(bits), 0, healthPlaces, HEALTH_BITS - lowestBit - bits, bits);
    return this;
  }

  /** The page's time of week, which is {@code secondsIntoSet} later than the set's. */
  PageLayout sendTime(int bits, int unitSeconds, int secondsIntoSet) {
    BitField field = new BitField(takeInSet(bits), Coding.UNSIGNED, unitSeconds);
    sendTimes.add(new SendTime(field, secondsIntoSet));
    return this;
  }

  private PageLayout add(OrbitTerm term, int bits, Coding coding, double unit) {
    fields.add(new Placed(term, new BitField(takeInSet(bits), coding, unit)));
    return this;
  }

  private int[] takeInSet(int bits) {
    return take(bits, (pages() - 1) * wordsPerPage * Integer.SIZE);
  }

  private int[] take(int bits, int pageStart) {
    nextDataBit += bits;
    return IntStream.range(nextDataBit - bits, nextDataBit)
        .map(dataBit -> pageStart + placeOfDataBit.applyAsInt(dataBit))
        .toArray();
  }

  int pages() {
    return constantsByPage.size();
  }

  /** Which page of the set this is, or -1 for another page, such as an almanac. */
  int pageIndex(int[] page) {
    for (int index = 0; index < pages(); index++) {
      boolean matches = true;
      for (Constant constant : constantsByPage.get(index)) {
        matches = matches && constant.field().read(page) == constant.value();
      }
      if (matches) {
        return index;
      }
    }
    return -1;
  }

  /** The terms of a set, or null if its pages disagree. */
  @Nullable Map<OrbitTerm, Double> read(int[] set) {
    Map<OrbitTerm, Double> terms = new EnumMap<>(OrbitTerm.class);
    for (Placed placed : fields) {
      double value = placed.field().read(set);
      Double earlier = terms.put(placed.term(), value);
      if (earlier != null && earlier != value) {
        return null;
      }
    }
    return terms;
  }

  /** The time of week in the first page that has one, on the system's own scale. */
  double sendSecondsOfWeek(int[] set) {
    return sendTimes.get(0).field().read(set);
  }

  /** Whether the pages were sent in one run. */
  boolean isConsecutive(int[] set) {
    double start = sendSecondsOfWeek(set) - sendTimes.get(0).secondsIntoSet();
    return sendTimes.stream().allMatch(t -> t.field().read(set) == start + t.secondsIntoSet());
  }

  /** The pages of a set that starts at the given time of week, without check bits. */
  List<int[]> write(Map<OrbitTerm, Double> terms, double secondsOfWeek) {
    int[] set = new int[pages() * wordsPerPage];
    fields.forEach(placed -> placed.field().write(set, terms.getOrDefault(placed.term(), 0.0)));
    sendTimes.forEach(time -> time.field().write(set, secondsOfWeek + time.secondsIntoSet()));
    List<int[]> written = new ArrayList<>();
    for (int index = 0; index < pages(); index++) {
      int[] page = Arrays.copyOfRange(set, index * wordsPerPage, (index + 1) * wordsPerPage);
      constantsByPage.get(index).forEach(each -> each.field().write(page, each.value()));
      written.add(page);
    }
    return written;
  }
}
