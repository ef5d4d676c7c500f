package dev.sigmawatch.report;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.diagnostic.Version;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Geodetic;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.monitor.status.StationFacts;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.report.Section.Table;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The inputs and settings of a report: enough for a reader to make it again. No report can be
 * written without one. Each adder returns this.
 */
public final class Provenance {

  private final SettingsTable settings = new SettingsTable();
  private final List<List<String>> facts = new ArrayList<>();
  private final List<List<String>> files = new ArrayList<>();

  /** {@code arguments} are those of the command line, as typed. */
  public Provenance(List<String> arguments) {
    fact("Version", "sigmawatch " + Version.CURRENT);
    fact(
        "Command line",
        arguments.stream()
            .map(Text::shellWord)
            .collect(Collectors.joining(" ", "sigmawatch ", "")));
  }

  /** An input that is neither a file nor a setting of the configuration. */
  public Provenance fact(String label, String value) {
    facts.add(List.of(label, value));
    return this;
  }

  /** Every setting of the monitors, the integrity case and the approaches. */
  public Provenance settings(
      MonitorSettings monitor, IntegritySettings integrity, List<Approach> approaches) {
    settings.addSection("monitor", monitor, MonitorSettings.DEFAULTS);
    settings.addSection("integrity", integrity, IntegritySettings.DEFAULTS);
    for (Approach one : approaches) {
      settings.addSection(
          "approaches." + one.id(), one, Approach.standard(one.id(), one.headingDeg()));
    }
    return this;
  }

  /** A single setting; {@code value} is null if the user gave none. */
  public Provenance setting(String key, @Nullable Object value, String byDefault) {
    String text =
        value instanceof Ecef position ? place(position) : Objects.toString(value, byDefault);
    settings.add(key, text, byDefault);
    return this;
  }

  /** The station as the data last described it. */
  public Provenance station(StationFacts station) {
    return fact("Position", place(station.position()))
        .fact("Antenna", named(station.equipment().antenna()))
        .fact("Receiver", named(station.equipment().receiver()));
  }

  /** The signal pairs and the site of a model. */
  public Provenance model(NoiseModel model) {
    if (model.isDefault()) {
      return fact("Model", "none: the default noise curve");
    }
    String pairs =
        model.pairs().keySet().stream()
            .sorted()
            .map(Object::toString)
            .collect(Collectors.joining(", "));
    return fact("Model", pairs.isEmpty() ? "the fast monitor's filters alone" : pairs)
        .fact("Model's position", place(model.position()))
        .fact("Model's antenna", named(model.antenna()));
  }

  /** A file whose hash is known. {@code role} says what it served as, such as "Orbits". */
  public Provenance file(String role, String name, long bytes, String sha256) {
    files.add(List.of(role, name, Long.toString(bytes), sha256));
    return this;
  }

  /** A file, or each file in a folder, which is read here for its hash. Nothing for null. */
  public Provenance file(String role, @Nullable Path path) {
    if (path == null) {
      return this;
    }
    if (!Files.isRegularFile(path) && !Files.isDirectory(path)) {
      files.add(List.of(role, path.toString(), "-", "unknown: it cannot be read a second time"));
      return this;
    }
    try (Stream<Path> found = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
      for (Path file : found.filter(Files::isRegularFile).sorted().toList()) {
        MessageDigest digest = HtmlRenderer.sha256();
        try (InputStream in = new DigestInputStream(Files.newInputStream(file), digest)) {
          long bytes = in.transferTo(OutputStream.nullOutputStream());
          file(role, file.toString(), bytes, HexFormat.of().formatHex(digest.digest()));
        }
      }
      return this;
    } catch (UncheckedIOException e) {
      throw BadInputException.cannot("read", path, Objects.requireNonNull(e.getCause()));
    } catch (IOException e) {
      throw BadInputException.cannot("read", path, e);
    }
  }

  /** The facts and the settings as labels and values, for storing. The command line is left out. */
  Map<String, String> toMap() {
    Map<String, String> all = new LinkedHashMap<>();
    facts.forEach(fact -> all.put(fact.get(0), fact.get(1)));
    all.remove("Command line");
    settings.table().rows().forEach(setting -> all.put(setting.get(0), setting.get(1)));
    return all;
  }

  /** A sentence that names the settings which are not the defaults; empty if there are none. */
  String changedSettings() {
    return settings.changes();
  }

  private static String place(@Nullable Ecef position) {
    if (position == null) {
      return "unknown";
    }
    Geodetic place = Geodetic.of(position);
    return Text.format(
        "latitude %.7f°, longitude %.7f°, height %.2f m (ECEF %.2f, %.2f, %.2f)",
        Math.toDegrees(place.latitudeRad()),
        Math.toDegrees(place.longitudeRad()),
        place.heightMeters(),
        position.xMeters(),
        position.yMeters(),
        position.zMeters());
  }

  private static String named(String name) {
    return name.isBlank() ? "not stated" : name;
  }

  /**
   * Adds an appendix to the HTML, and names beside the verdict the settings that are not the
   * defaults.
   */
  void addTo(Document document) {
    document.explanation().pageOnly(page -> page.paragraph(settings.changes()));
    document
        .body()
        .pageOnly(
            page ->
                page.table("What made this report", new Table(List.of("Item", "Value"), facts))
                    .table("Files", new Table(List.of("Role", "File", "Bytes", "SHA-256"), files))
                    .table("Settings in force", settings.table()));
  }
}
