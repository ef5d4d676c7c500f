package dev.sigmawatch.noise;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.Signal;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Names a noise model by its content, whatever its file's comments, order and layout. It walks the
 * model's fields, so that no part added to them can be left out of the name.
 */
public final class ModelId {

  /** Many stations, and every trial of a campaign, share one model. */
  private static final Map<NoiseModel, String> KNOWN =
      Collections.synchronizedMap(new WeakHashMap<>());

  private ModelId() {}

  /** Sixteen hex digits of a SHA-256. Null for the default curve. */
  public static @Nullable String of(NoiseModel model) {
    return model.isDefault() ? null : KNOWN.computeIfAbsent(model, ModelId::hash);
  }

  private static String hash(NoiseModel model) {
    return ContentHash.idOf(canonical(model));
  }

  private static String canonical(@Nullable Object part) {
    if (part instanceof Double number) {
      // Bits, as decimal text differs between Java versions. Adding zero makes -0.0 into 0.0.
      return Long.toHexString(Double.doubleToLongBits(number + 0.0));
    } else if (part instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(entry -> canonical(entry.getKey()) + "=" + canonical(entry.getValue()))
          .sorted()
          .collect(Collectors.joining(",", "{", "}"));
    } else if (part instanceof List<?> list) {
      return list.stream().map(ModelId::canonical).collect(Collectors.joining(",", "[", "]"));
    } else if (part instanceof double[] numbers) {
      return canonical(Arrays.stream(numbers).boxed().toList());
    } else if (part instanceof Object[] array) {
      return canonical(Arrays.asList(array));
    } else if (part == null
        || part instanceof String
        || part instanceof Number
        || part instanceof Boolean
        || part instanceof Enum<?>
        || part instanceof Satellite
        || part instanceof Signal) {
      String text = String.valueOf(part);
      return text.length() + ":" + text;
    }
    return fields(part);
  }

  private static String fields(Object part) {
    Map<String, @Nullable Object> values = new HashMap<>();
    for (Field field : part.getClass().getDeclaredFields()) {
      try {
        if (!Modifier.isStatic(field.getModifiers())) {
          field.setAccessible(true);
          values.put(field.getName(), field.get(part));
        }
      } catch (IllegalAccessException e) {
        throw new IllegalStateException("cannot read " + field, e);
      }
    }
    // A model without a prediction keeps the id that its saved arcs carry.
    values.remove("prediction", null);
    return canonical(values);
  }
}
