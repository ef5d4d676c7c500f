package dev.sigmawatch.format.rinex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.GlonassEphemeris;
import dev.sigmawatch.orbit.KeplerEphemeris;
import dev.sigmawatch.testing.Collected;
import dev.sigmawatch.testing.Needs;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.orekit.data.DataSource;
import org.orekit.files.rinex.HatanakaCompressFilter;
import org.orekit.files.rinex.navigation.RinexNavigation;
import org.orekit.files.rinex.navigation.RinexNavigationParser;
import org.orekit.files.rinex.observation.ObservationData;
import org.orekit.files.rinex.observation.ObservationDataSet;
import org.orekit.files.rinex.observation.RinexObservationParser;
import org.orekit.gnss.PredefinedObservationType;
import org.orekit.propagation.analytical.gnss.data.AbstractNavigationMessage;
import org.orekit.propagation.analytical.gnss.data.GLONASSNavigationMessage;
import org.orekit.time.AbsoluteDate;
import org.orekit.time.DateComponents;
import org.orekit.time.GNSSDate;
import org.orekit.time.OffsetModel;
import org.orekit.time.TimeScales;

class RinexAgainstOrekitTest {
  /** Orekit keeps all in memory and is slow, so whole days are compared only on request. */
  private static final int EPOCHS =
      Integer.parseInt(System.getenv().getOrDefault("SIGMAWATCH_OREKIT_EPOCHS", "100"));

  static final TimeScales SCALES =
      TimeScales.of(
          List.of(
              new OffsetModel(new DateComponents(1980, 1, 1), 19),
              new OffsetModel(new DateComponents(2017, 1, 1), 37)),
          (conventions, scales) -> List.of());

  private static InputStream open(Path file) throws IOException {
    InputStream stored = Files.newInputStream(file);
    return file.toString().endsWith(".gz") ? new GZIPInputStream(stored) : stored;
  }

  private static GpsTime time(AbsoluteDate date) {
    return new GpsTime(Math.round(date.durationFrom(SCALES.getGpsEpoch()) * 1000) * 1_000_000);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "NYA100NOR_S_20241240000_01D_30S_MO.crx.gz",
        "NYA100NOR_S_20241270000_01D_30S_MO.crx.gz",
        "ESBC00DNK_R_20201770000_01D_30S_MO.crx.gz",
        "BELE00BRA_R_20240100000_01D_30S_MO.crx.gz",
        "TLSE00FRA_R_20240011200_15M_01S_MO.crx.gz",
        "dgar0100.24o.gz",
        "2022-02-25_00-00-00_GNSS-1.obs"
      })
  void observationsAreOrekits(String name) throws IOException {
    Path file = Needs.recording("rinex/" + name);
    Collected ours = new Collected();
    try (InputStream input = open(file)) {
      RinexReader reader = new RinexReader(input, name, ours);
      boolean more = true;
      while (more) {
        more = reader.next() && ours.epochs.size() < EPOCHS;
      }
    }
    Map<String, SatelliteObservations> unmatched = new HashMap<>();
    for (Epoch epoch : ours.epochs) {
      epoch
          .satellites()
          .forEach(each -> unmatched.put(epoch.time().nanos() + " " + each.satellite(), each));
    }
    assertThat(unmatched).hasSizeGreaterThan(2000);
    for (ObservationDataSet theirs : orekitObservations(file)) {
      String key = time(theirs.getDate()).nanos() + " " + theirs.getSatellite();
      if (Constellation.ofLetter(theirs.getSatellite().getSystem().getKey()) != null) {
        SatelliteObservations observed = unmatched.remove(key);
        boolean version2 = name.startsWith("dgar");
        assertThat(describe(observed, version2))
            .as(key)
            .containsExactlyInAnyOrderElementsOf(describe(theirs));
      }
    }
    assertThat(unmatched).isEmpty();
    assertThat(ours.notices).isEmpty();
  }

  /** Code and phase by type, to the file's thousandths. */
  private static List<String> describe(ObservationDataSet theirs) {
    List<String> values = new ArrayList<>();
    for (ObservationData data : theirs.getObservationData()) {
      String type = data.getObservationType().getName();
      if ("CPL".indexOf(type.charAt(0)) >= 0 && data.getValue() != 0) {
        add(values, type, data.getValue());
      }
    }
    return values;
  }

  private static List<String> describe(SatelliteObservations ours, boolean version2) {
    List<String> values = new ArrayList<>();
    for (Observation each : ours == null ? List.<Observation>of() : ours.observations()) {
      String signal = version2 ? "" + each.signal().band() : each.signal().toString();
      boolean precise = version2 && "WP".indexOf(each.signal().attribute()) >= 0;
      add(values, (precise ? "P" : "C") + signal, each.codeMeters());
      add(values, "L" + signal, each.phaseCycles());
    }
    return values;
  }

  private static void add(List<String> values, String type, double value) {
    if (!Double.isNaN(value)) {
      values.add(type + " " + Math.round(value * 1000));
    }
  }

  private static List<ObservationDataSet> orekitObservations(Path file) throws IOException {
    String stored;
    try (InputStream input = open(file)) {
      // Orekit sizes a buffer by this optional record, which one file gives as 0.
      stored =
          new String(input.readAllBytes(), StandardCharsets.ISO_8859_1)
              .replace("# OF SATELLITES", "COMMENT");
    }
    String name = file.getFileName().toString().replace(".gz", "");
    DataSource source =
        new HatanakaCompressFilter().filter(new DataSource(name, () -> new StringReader(stored)));
    StringBuilder text = new StringBuilder();
    try (BufferedReader reader = new BufferedReader(source.getOpener().openReaderOnce())) {
      int epochs = 0;
      for (String line = reader.readLine(); line != null; line = reader.readLine()) {
        if ((line.startsWith(">") || line.startsWith(" 24  1 10 ")) && ++epochs > EPOCHS) {
          break;
        }
        text.append(line).append('\n');
      }
    }
    return new RinexObservationParser(
            PredefinedObservationType::valueOf,
            (system, scales) ->
                system.getObservationTimeScale() == null
                    ? null
                    : system.getObservationTimeScale().getTimeScale(scales),
            SCALES)
        .parse(new DataSource("start", () -> new StringReader(text.toString())))
        .getObservationDataSets();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ESBC00DNK_R_20201770000_01D_MN.rnx.gz",
        "brdc0100.24n.gz",
        "2022-02-25_00-00-00_GNSS-1.nav"
      })
  void orbitsAreOrekits(String name) throws IOException {
    Path file = Needs.recording("rinex/" + name);
    Map<Satellite, List<Ephemeris>> ours = new HashMap<>();
    try (InputStream input = open(file)) {
      RinexText.read(input, new Collected())
          .ephemerides
          .forEach(
              each ->
                  ours.computeIfAbsent(each.satellite(), unused -> new ArrayList<>()).add(each));
    }
    assertThat(ours).hasSizeGreaterThan(30);
    GNSSDate.setRolloverReference(new DateComponents(2022, 1, 1));
    RinexNavigation theirs =
        new RinexNavigationParser(SCALES).parse(new DataSource(name, () -> open(file)));
    Map<String, List<?>> messages = new HashMap<>(theirs.getGlonassNavigationMessages());
    messages.putAll(theirs.getGPSLegacyNavigationMessages());
    messages.putAll(theirs.getGalileoNavigationMessages());
    messages.putAll(theirs.getBeidouLegacyNavigationMessages());
    messages.putAll(theirs.getQZSSLegacyNavigationMessages());
    assertThat(ours).hasSameSizeAs(messages);
    messages.forEach(
        (satellite, list) -> {
          List<Ephemeris> orbits = Objects.requireNonNull(ours.get(Satellite.parse(satellite)));
          assertThat(orbits).hasSameSizeAs(list);
          for (int i = 0; i < list.size(); i++) {
            if (orbits.get(i) instanceof KeplerEphemeris kepler) {
              assertSame(kepler, (AbstractNavigationMessage<?>) list.get(i));
            } else {
              assertSame((GlonassEphemeris) orbits.get(i), (GLONASSNavigationMessage) list.get(i));
            }
          }
        });
  }

  private static void assertSame(KeplerEphemeris ours, AbstractNavigationMessage<?> theirs) {
    assertThat(ours.referenceTime()).isEqualTo(time(theirs.getDate()));
    assertThat(ours.clock().referenceTime()).isEqualTo(time(theirs.getEpochToc()));
    KeplerEphemeris.Elements elements = ours.elements();
    KeplerEphemeris.Harmonics harmonics = ours.harmonics();
    assertPairsEqual(
        elements.sqrtSemiMajorAxis(), theirs.getSqrtA(),
        elements.eccentricity(), theirs.getE(),
        elements.meanAnomalyRad(), theirs.getM0(),
        elements.meanMotionCorrectionRadPerSecond(), theirs.getDeltaN0(),
        elements.ascendingNodeRad(), theirs.getOmega0(),
        elements.ascendingNodeRateRadPerSecond(), theirs.getOmegaDot(),
        elements.inclinationRad(), theirs.getI0(),
        elements.inclinationRateRadPerSecond(), theirs.getIDot(),
        elements.perigeeRad(), theirs.getPa(),
        harmonics.cucRad(), theirs.getCuc(),
        harmonics.cusRad(), theirs.getCus(),
        harmonics.crcMeters(), theirs.getCrc(),
        harmonics.crsMeters(), theirs.getCrs(),
        harmonics.cicRad(), theirs.getCic(),
        harmonics.cisRad(), theirs.getCis(),
        ours.clock().biasSeconds(), theirs.getAf0(),
        ours.clock().drift(), theirs.getAf1());
  }

  private static void assertSame(GlonassEphemeris ours, GLONASSNavigationMessage theirs) {
    assertThat(ours.referenceTime()).isEqualTo(time(theirs.getEpochToc()));
    assertPairsEqual(
        ours.channel(), theirs.getFrequencyNumber(),
        ours.health(), theirs.getHealth(),
        ours.position().xMeters(), theirs.getX(),
        ours.position().yMeters(), theirs.getY(),
        ours.position().zMeters(), theirs.getZ(),
        ours.velocity().x(), theirs.getXDot(),
        ours.velocity().y(), theirs.getYDot(),
        ours.velocity().z(), theirs.getZDot(),
        ours.acceleration().x(), theirs.getXDotDot(),
        ours.acceleration().y(), theirs.getYDotDot(),
        ours.acceleration().z(), theirs.getZDotDot(),
        ours.clockBiasSeconds(), -theirs.getTN(),
        ours.clockDrift(), theirs.getGammaN());
  }

  /** To rounding in the last binary places; the files give 13 digits. */
  private static void assertPairsEqual(double... values) {
    for (int i = 0; i < values.length; i += 2) {
      assertThat(values[i]).isCloseTo(values[i + 1], withinPercentage(1e-12));
    }
  }
}
