package dev.sigmawatch.report;

import dev.sigmawatch.integrity.AirborneNoise;
import dev.sigmawatch.report.Section.Table;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The settings of a report, under their names in the configuration. A section is read from its
 * record's components, so a new setting appears without a change here.
 */
final class SettingsTable {
  /** The keys that do not follow from their component's name. */
  private static final Map<String, String> KEYS = Map.of("gateSigmas", "gate", "mtbsHours", "mtbs");

  private record Setting(String key, String value, String byDefault) {
    String stated() {
      return isChanged() ? value + " (default " + byDefault + ")" : value;
    }

    boolean isChanged() {
      return !value.equals(byDefault);
    }
  }

  private final List<Setting> settings = new ArrayList<>();

  void add(String key, String value, String byDefault) {
    settings.add(new Setting(key, value, byDefault));
  }

  void addSection(String section, Record values, Record defaults) {
    for (RecordComponent component : values.getClass().getRecordComponents()) {
      add(
          section + "." + key(component.getName()),
          text(component, values),
          text(component, defaults));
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
    return text(value);
  }

  private static String text(Object value) {
    if (value instanceof Double number) {
      return number != 0 && Math.abs(number) < 1e-3
          ? number.toString().replace(".0E", "e").replace('E', 'e')
          : BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
    if (value instanceof AirborneNoise airborne) {
      return text(airborne.table().isEmpty() ? airborne.kind() : airborne.table());
    }
    if (value instanceof Map<?, ?> map) {
      return map.isEmpty()
          ? "built in"
          : new TreeMap<>(map)
              .entrySet().stream()
                  .map(entry -> text(entry.getKey()) + ": " + text(entry.getValue()))
                  .collect(Collectors.joining("; "));
    }
    return value instanceof Enum<?> ? value.toString().toLowerCase(Locale.ROOT) : value.toString();
  }

  Table table() {
    return new Table(
        List.of("Setting", "In force"),
        settings.stream().map(one -> List.of(one.key, one.stated())).toList());
  }

  /** A sentence that names the settings which are not the defaults; empty if there are none. */
  String changes() {
    String changed =
        settings.stream()
            .filter(Setting::isChanged)
            .map(one -> one.key + " is " + one.stated())
            .collect(Collectors.joining(", "));
    return changed.isEmpty() ? "" : "Not the default settings: " + changed + ".";
  }
}
