package dev.sigmawatch.report;

import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.report.Section.Table;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Every setting that shapes a result, under its name in the configuration. They are read from the
 * records' components, so that a new setting cannot be missing from the evidence.
 */
final class SettingsInForce {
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
    return value instanceof Enum<?> ? value.toString().toLowerCase(Locale.ROOT) : value.toString();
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
