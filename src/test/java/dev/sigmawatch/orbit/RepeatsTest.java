package dev.sigmawatch.orbit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.orbit.OrbitHistory.Repeats;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RepeatsTest {
  private static Ephemeris orbit(String satellite) {
    return Ephemerides.of(Satellite.parse(satellite), Ephemerides.START, 0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"G07", "R03"})
  void aStoreKeepsTheOrbitThatAMessageRepeats(String name) {
    OrbitStore store = new OrbitStore();
    Ephemeris first = orbit(name);
    store.add(first);
    store.add(orbit(name));

    assertThat(store.find(first.satellite(), Ephemerides.START)).isSameAs(first);
  }

  /** By reflection, so that a term which is added to the records cannot be forgotten. */
  @ParameterizedTest
  @CsvSource({"G07,25", "R03,14"})
  void aChangeOfAnyNumberIsNoRepeat(String name, int numbers) throws ReflectiveOperationException {
    Ephemeris orbit = orbit(name);

    assertThat(withOneNumberChanged(orbit))
        .hasSize(numbers)
        .noneMatch(changed -> Repeats.isSame(orbit, (Ephemeris) changed));
  }

  private static List<Object> withOneNumberChanged(Object value)
      throws ReflectiveOperationException {
    if (value instanceof Double number) {
      return List.of(number.isNaN() ? 0 : Math.nextUp(number));
    } else if (value instanceof Integer number) {
      return List.of(number + 1);
    } else if (value instanceof GpsTime time) {
      return List.of(time.plusSeconds(1));
    } else if (!value.getClass().isRecord()) {
      return List.of();
    }
    RecordComponent[] components = value.getClass().getRecordComponents();
    Class<?>[] types =
        Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new);
    Object[] parts = new Object[components.length];
    for (int i = 0; i < parts.length; i++) {
      parts[i] = components[i].getAccessor().invoke(value);
    }
    List<Object> variants = new ArrayList<>();
    for (int i = 0; i < parts.length; i++) {
      for (Object part : withOneNumberChanged(parts[i])) {
        Object[] changed = parts.clone();
        changed[i] = part;
        variants.add(value.getClass().getConstructor(types).newInstance(changed));
      }
    }
    return variants;
  }
}
