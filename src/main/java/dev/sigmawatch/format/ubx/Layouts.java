package dev.sigmawatch.format.ubx;

import static dev.sigmawatch.format.OrbitTerm.ACCURACY;
import static dev.sigmawatch.format.OrbitTerm.AF0;
import static dev.sigmawatch.format.OrbitTerm.AF1;
import static dev.sigmawatch.format.OrbitTerm.AF2;
import static dev.sigmawatch.format.OrbitTerm.CIC;
import static dev.sigmawatch.format.OrbitTerm.CIS;
import static dev.sigmawatch.format.OrbitTerm.CRC;
import static dev.sigmawatch.format.OrbitTerm.CRS;
import static dev.sigmawatch.format.OrbitTerm.CUC;
import static dev.sigmawatch.format.OrbitTerm.CUS;
import static dev.sigmawatch.format.OrbitTerm.DELTA_N;
import static dev.sigmawatch.format.OrbitTerm.ECCENTRICITY;
import static dev.sigmawatch.format.OrbitTerm.FIRST_DELAY;
import static dev.sigmawatch.format.OrbitTerm.I0;
import static dev.sigmawatch.format.OrbitTerm.IDOT;
import static dev.sigmawatch.format.OrbitTerm.ISSUE;
import static dev.sigmawatch.format.OrbitTerm.M0;
import static dev.sigmawatch.format.OrbitTerm.OMEGA0;
import static dev.sigmawatch.format.OrbitTerm.OMEGA_DOT;
import static dev.sigmawatch.format.OrbitTerm.PERIGEE;
import static dev.sigmawatch.format.OrbitTerm.SATELLITE;
import static dev.sigmawatch.format.OrbitTerm.SECOND_DELAY;
import static dev.sigmawatch.format.OrbitTerm.SQRT_A;
import static dev.sigmawatch.format.OrbitTerm.TOC;
import static dev.sigmawatch.format.OrbitTerm.TOE;
import static dev.sigmawatch.format.OrbitTerm.WEEK;

import dev.sigmawatch.format.OrbitTerm;

/** The field tables of the navigation messages. 0x1p-31 is 2 to the power of -31. */
final class Layouts {
  /** Angles and their rates are sent in semicircles. */
  private static final double ANGLE = 0x1p-31 * Math.PI;

  private static final double RATE = 0x1p-43 * Math.PI;

  private Layouts() {}

  /** GPS and QZSS subframes 1 to 3. Each word holds 2 spare, 24 data and 6 parity bits. */
  static PageLayout lnav() {
    PageLayout table = new PageLayout(10, bit -> bit / 24 * 32 + 2 + bit % 24);
    // ISSUE here is the low byte of IODC, which equals IODE.
    lnavSubframe(table, 1).unsigned(WEEK, 10, 1).skip(2).unsigned(ACCURACY, 4, 1);
    table.health(6, 0).skip(90).signed(FIRST_DELAY, 8, 0x1p-31);
    table.unsigned(ISSUE, 8, 1).unsigned(TOC, 16, 16);
    table.signed(AF2, 8, 0x1p-55).signed(AF1, 16, 0x1p-43).signed(AF0, 22, 0x1p-31);

    lnavSubframe(table, 2).unsigned(ISSUE, 8, 1).signed(CRS, 16, 0x1p-5);
    table.signed(DELTA_N, 16, RATE).signed(M0, 32, ANGLE).signed(CUC, 16, 0x1p-29);
    table.unsigned(ECCENTRICITY, 32, 0x1p-33).signed(CUS, 16, 0x1p-29);
    table.unsigned(SQRT_A, 32, 0x1p-19).unsigned(TOE, 16, 16);

    lnavSubframe(table, 3).signed(CIC, 16, 0x1p-29).signed(OMEGA0, 32, ANGLE);
    table.signed(CIS, 16, 0x1p-29).signed(I0, 32, ANGLE).signed(CRC, 16, 0x1p-5);
    table.signed(PERIGEE, 32, ANGLE).signed(OMEGA_DOT, 24, RATE);
    return table.unsigned(ISSUE, 8, 1).signed(IDOT, 14, RATE);
  }

  /** The preamble also keeps out CNAV, which has ten words too and starts two bits earlier. */
  private static PageLayout lnavSubframe(PageLayout table, int number) {
    table.page().constant(8, 0x8B).skip(16).sendTime(17, 6, 6 * number);
    return table.skip(2).constant(3, number).skip(2);
  }

  /**
   * Galileo I/NAV words 1 to 5. The even half page in words 0 to 3 has 112 bits of each, and the
   * odd half in words 4 to 7 the other 16. Both start with an even/odd bit and an alert bit.
   */
  static PageLayout inav() {
    int[] flagPlaces = {0, 1, 128, 129};
    PageLayout table =
        new PageLayout(8, bit -> bit < 4 ? flagPlaces[bit] : bit < 116 ? bit - 2 : bit + 14);
    inavWord(table, 1).unsigned(ISSUE, 10, 1).unsigned(TOE, 14, 60).signed(M0, 32, ANGLE);
    table.unsigned(ECCENTRICITY, 32, 0x1p-33).unsigned(SQRT_A, 32, 0x1p-19);

    inavWord(table, 2).unsigned(ISSUE, 10, 1).signed(OMEGA0, 32, ANGLE).signed(I0, 32, ANGLE);
    table.signed(PERIGEE, 32, ANGLE).signed(IDOT, 14, RATE);

    inavWord(table, 3).unsigned(ISSUE, 10, 1).signed(OMEGA_DOT, 24, RATE);
    table.signed(DELTA_N, 16, RATE).signed(CUC, 16, 0x1p-29).signed(CUS, 16, 0x1p-29);
    table.signed(CRC, 16, 0x1p-5).signed(CRS, 16, 0x1p-5).unsigned(ACCURACY, 8, 1);

    inavWord(table, 4).unsigned(ISSUE, 10, 1).unsigned(SATELLITE, 6, 1);
    galileoClock(table.signed(CIC, 16, 0x1p-29).signed(CIS, 16, 0x1p-29));

    inavWord(table, 5).skip(41).signed(FIRST_DELAY, 10, 0x1p-32).signed(SECOND_DELAY, 10, 0x1p-32);
    // The signal health of E5b and E1-B, then the data validity of each.
    table.health(2, 7).health(2, 1).health(1, 6).health(1, 0);
    return table.unsigned(WEEK, 12, 1).sendTime(20, 1, 0);
  }

  /** The four flags come first here: even, no alert, odd, no alert. */
  private static PageLayout inavWord(PageLayout table, int type) {
    return table.page().constant(4, 0b0010).constant(6, type);
  }

  /** Galileo F/NAV pages 1 to 4. */
  static PageLayout fnav() {
    PageLayout table = new PageLayout(8, bit -> bit);
    table.page().constant(6, 1).unsigned(SATELLITE, 6, 1).unsigned(ISSUE, 10, 1);
    galileoClock(table).unsigned(ACCURACY, 8, 1).skip(41).signed(FIRST_DELAY, 10, 0x1p-32);
    table.health(2, 4).unsigned(WEEK, 12, 1).sendTime(20, 1, 0).health(1, 3);

    table.page().constant(6, 2).unsigned(ISSUE, 10, 1).signed(M0, 32, ANGLE);
    table.signed(OMEGA_DOT, 24, RATE).unsigned(ECCENTRICITY, 32, 0x1p-33);
    table.unsigned(SQRT_A, 32, 0x1p-19).signed(OMEGA0, 32, ANGLE).signed(IDOT, 14, RATE);

    table.page().constant(6, 3).unsigned(ISSUE, 10, 1).signed(I0, 32, ANGLE);
    table.signed(PERIGEE, 32, ANGLE).signed(DELTA_N, 16, RATE);
    table.signed(CUC, 16, 0x1p-29).signed(CUS, 16, 0x1p-29);
    table.signed(CRC, 16, 0x1p-5).signed(CRS, 16, 0x1p-5).unsigned(TOE, 14, 60);

    table.page().constant(6, 4).unsigned(ISSUE, 10, 1);
    return table.signed(CIC, 16, 0x1p-29).signed(CIS, 16, 0x1p-29);
  }

  private static PageLayout galileoClock(PageLayout table) {
    table.unsigned(TOC, 14, 60).signed(AF0, 31, 0x1p-34);
    return table.signed(AF1, 21, 0x1p-46).signed(AF2, 6, 0x1p-59);
  }

  /** BeiDou D1 subframes 1 to 3. Their toc must equal toe, so both are TOE here. */
  static PageLayout d1() {
    PageLayout table = new PageLayout(10, Layouts::placeOfBeidouBit);
    beidouStatus(beidouSubframe(table, 1, 0)).skip(64).signed(AF2, 11, 0x1p-66);
    table.signed(AF0, 24, 0x1p-33).signed(AF1, 22, 0x1p-50).unsigned(ISSUE, 5, 1);

    beidouSubframe(table, 2, 6).signed(DELTA_N, 16, RATE).signed(CUC, 18, 0x1p-31);
    table.signed(M0, 32, ANGLE).unsigned(ECCENTRICITY, 32, 0x1p-33).signed(CUS, 18, 0x1p-31);
    table.signed(CRC, 18, 0x1p-6).signed(CRS, 18, 0x1p-6);
    table.unsigned(SQRT_A, 32, 0x1p-19).unsigned(TOE, 2, 8);

    beidouSubframe(table, 3, 12).rest(15).signed(I0, 32, ANGLE).signed(CIC, 18, 0x1p-31);
    table.signed(OMEGA_DOT, 24, RATE).signed(CIS, 18, 0x1p-31).signed(IDOT, 14, RATE);
    return table.signed(OMEGA0, 32, ANGLE).signed(PERIGEE, 32, ANGLE);
  }

  /** BeiDou D2 subframe 1, pages 1 and 3 to 10, of which only the first five words carry data. */
  static PageLayout d2() {
    PageLayout table = new PageLayout(10, Layouts::placeOfBeidouBit);
    beidouStatus(d2Page(table, 1));
    d2Page(table, 3).skip(38).signed(AF0, 24, 0x1p-33).signed(AF1, 4, 0x1p-50);
    d2Page(table, 4).rest(18).signed(AF2, 11, 0x1p-66).unsigned(ISSUE, 5, 1);
    table.signed(DELTA_N, 16, RATE).signed(CUC, 14, 0x1p-31);
    d2Page(table, 5).rest(4).signed(M0, 32, ANGLE).signed(CUS, 18, 0x1p-31);
    table.unsigned(ECCENTRICITY, 10, 0x1p-33);
    d2Page(table, 6).rest(22).unsigned(SQRT_A, 32, 0x1p-19).signed(CIC, 10, 0x1p-31);
    d2Page(table, 7).rest(8).signed(CIS, 18, 0x1p-31).unsigned(TOE, 17, 8).signed(I0, 21, ANGLE);
    d2Page(table, 8).rest(11).signed(CRC, 18, 0x1p-6).signed(CRS, 18, 0x1p-6);
    table.signed(OMEGA_DOT, 19, RATE);
    d2Page(table, 9).rest(5).signed(OMEGA0, 32, ANGLE).signed(PERIGEE, 27, ANGLE);
    return d2Page(table, 10).rest(5).signed(IDOT, 14, RATE);
  }

  private static PageLayout beidouStatus(PageLayout table) {
    table.health(1, 0).skip(5).unsigned(ACCURACY, 4, 1).unsigned(WEEK, 13, 1).unsigned(TOE, 17, 8);
    return table.signed(FIRST_DELAY, 10, 1e-10).signed(SECOND_DELAY, 10, 1e-10);
  }

  /** After 2 spare bits the first word holds 26 data bits and the others 22. Parity follows. */
  private static int placeOfBeidouBit(int bit) {
    return bit < 26 ? 2 + bit : (bit - 4) / 22 * 32 + 2 + (bit - 4) % 22;
  }

  private static PageLayout beidouSubframe(PageLayout table, int number, int secondsIntoSet) {
    table.page().constant(11, 0b11100010010).skip(4).constant(3, number);
    return table.sendTime(20, 1, secondsIntoSet);
  }

  private static PageLayout d2Page(PageLayout table, int number) {
    return beidouSubframe(table, 1, 3 * (number - 1)).constant(4, number);
  }

  /** GLONASS strings 1 to 4. The receiver adds a fourth word that numbers the superframe. */
  static PageLayout glonass() {
    PageLayout table = new PageLayout(4, bit -> bit);
    glonassString(table, 1).skip(4).unsigned(OrbitTerm.FRAME_HOUR, 5, 1);
    table.unsigned(OrbitTerm.FRAME_SECONDS, 7, 30);
    glonassAxis(table, OrbitTerm.X_VELOCITY, OrbitTerm.X_ACCELERATION, OrbitTerm.X);

    glonassString(table, 2).health(1, 0).skip(3).unsigned(OrbitTerm.TB, 7, 900).skip(5);
    glonassAxis(table, OrbitTerm.Y_VELOCITY, OrbitTerm.Y_ACCELERATION, OrbitTerm.Y);

    glonassString(table, 3).skip(1).signAndMagnitude(OrbitTerm.GAMMA, 11, 0x1p-40).skip(4);
    glonassAxis(table, OrbitTerm.Z_VELOCITY, OrbitTerm.Z_ACCELERATION, OrbitTerm.Z);

    glonassString(table, 4).signAndMagnitude(OrbitTerm.TAU, 22, 0x1p-30).skip(25);
    table.unsigned(ACCURACY, 4, 1).skip(14);
    return table.unsigned(SATELLITE, 5, 1).skip(21).unsigned(OrbitTerm.SUPERFRAME, 16, 1);
  }

  private static PageLayout glonassString(PageLayout table, int number) {
    return table.page().skip(1).constant(4, number);
  }

  private static void glonassAxis(
      PageLayout table, OrbitTerm velocity, OrbitTerm acceleration, OrbitTerm axis) {
    table.signAndMagnitude(velocity, 24, 1000 * 0x1p-20);
    table.signAndMagnitude(acceleration, 5, 1000 * 0x1p-30);
    table.signAndMagnitude(axis, 27, 1000 * 0x1p-11).skip(19).unsigned(OrbitTerm.SUPERFRAME, 16, 1);
  }
}
