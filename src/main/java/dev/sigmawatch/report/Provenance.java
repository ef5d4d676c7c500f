package dev.sigmawatch.report;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.diagnostic.Version;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Geodetic;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.monitor.status.StationFacts;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.report.Section.Table;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What made a report: enough for a reader to make it again. Each adder returns this. */
public final class Provenance {
  private static final Pattern PLAIN_WORD = Pattern.compile("[\\w@%+=:,./-]+");

  private final SettingsInForce settings;
  private final List<List<String>> facts = new ArrayList<>();
  private final List<List<String>> files = new ArrayList<>();

  /** {@code arguments} are those of the command line, as typed. */
  public Provenance(List<String> arguments, MonitorSettings monitor, IntegritySettings integrity) {
    settings = new SettingsInForce(monitor, integrity);
    fact("Version", "sigmawatch " + Version.CURRENT);
    fact(
        "Command line",
        arguments.stream()
            .map(Provenance::quoted)
            .collect(Collectors.joining(" ", "sigmawatch ", "")));
  }

  private static String quoted(String word) {
    return PLAIN_WORD.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'";
  }

  private Provenance fact(String label, String value) {
    facts.add(List.of(label, value));
    return this;
  }

  /** The station as the data last described it. */
  public Provenance station(StationFacts station) {
    return fact("Position", place(station.position()))
        .fact("Antenna", named(station.equipment().antenna()))
        .fact("Receiver", named(station.equipment().receiver()));
  }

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

  /** A small file, which is read here for its hash. Nothing for null. */
  public Provenance file(String role, @Nullable Path file) {
    if (file == null) {
      return this;
    }
    if (!Files.isRegularFile(file)) {
      files.add(List.of(role, file.toString(), "-", "unknown: it cannot be read a second time"));
      return this;
    }
    try {
      byte[] content = Files.readAllBytes(file);
      String hash = HexFormat.of().formatHex(HtmlRenderer.sha256(content));
      return file(role, file.toString(), content.length, hash);
    } catch (IOException e) {
      throw BadInputException.cannot("read", file, e);
    }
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
  public void addTo(Document document) {
    document.explanation().pageOnly(page -> page.paragraph(settings.changes()));
    document
        .body()
        .pageOnly(
            page ->
                page.table("What made this report", new Table(List.of("Item", "Value"), facts))
                    .table("Files", new Table(List.of("Role", "File", "Bytes", "SHA-256"), files))
                    .table("Settings in force", settings.table()));
  }

  /**
   * Every setting that shapes a result, under its name in the configuration. They are read from the
   * records' components, so that a new setting cannot be missing from the evidence.
   */
  static final class SettingsInForce {
    /** The keys that do not follow from their component's name. */
    private static final Map<String, String> KEYS =
        Map.of("gateSigmas", "gate", "mtbsHours", "mtbs");

    private record Setting(String key, String value, String byDefault) {
      String stated() {
        return isChanged() ? value + " (default " + byDefault + ")" : value;
      }

      boolean isChanged() {
        return !value.equals(byDefault);
      }
    }

    private final List<Setting> settings = new ArrayList<>();

    SettingsInForce(MonitorSettings monitor, IntegritySettings integrity) {
      add("monitor", monitor, MonitorSettings.DEFAULTS);
      add("integrity", integrity, IntegritySettings.DEFAULTS);
    }

    private void add(String section, Record values, Record defaults) {
      for (RecordComponent component : values.getClass().getRecordComponents()) {
        settings.add(
            new Setting(
                section + "." + key(component.getName()),
                text(component, values),
                text(component, defaults)));
      }
    }

    private static String key(String component) {
      return KEYS.getOrDefault(component, component)
          .replaceFirst("Seconds$", "S")
          .replaceFirst("Meters$", "M")
          .replaceAll("([A-Z])", "_$1")
          .toLowerCase(Locale.ROOT);
    }

    private static String text(RecordComponent component, Record values) {
      Object value;
      try {
        value = component.getAccessor().invoke(values);
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("a public record's accessor failed", e);
      }
      if (value == null) {
        return component.getName().equals("mtbsHours") ? "exp" : "none";
      }
      if (value instanceof Double number) {
        BigDecimal exact = BigDecimal.valueOf(number).stripTrailingZeros();
        return number != 0 && Math.abs(number) < 1e-3
            ? number.toString().replace(".0E", "e").replace('E', 'e')
            : exact.toPlainString();
      }
      if (value instanceof Map<?, ?> map) {
        return map.isEmpty()
            ? "built in"
            : map.entrySet().stream()
                .map(entry -> entry.getKey() + ": " + entry.getValue())
                .sorted()
                .collect(Collectors.joining("; "));
      }
      return value instanceof Enum<?>
          ? value.toString().toLowerCase(Locale.ROOT)
          : value.toString();
    }

    Table table() {
      return new Table(
          List.of("Setting", "In force"),
          settings.stream().map(one -> List.of(one.key, one.stated())).toList());
    }

    /** A sentence on those that are not the defaults; empty if there are none. */
    String changes() {
      String changed =
          settings.stream()
              .filter(Setting::isChanged)
              .map(one -> one.key + " is " + one.stated())
              .collect(Collectors.joining(", "));
      return changed.isEmpty() ? "" : "Not the default settings: " + changed + ".";
    }
  }
}
