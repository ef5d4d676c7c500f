package dev.sigmawatch.service;

import java.lang.reflect.Proxy;
import org.slf4j.LoggerFactory;

/**
 * POSIX signals. The JDK keeps {@code sun.misc.Signal} for this purpose (JEP 260), but naming it in
 * source draws a compiler warning that cannot be suppressed, hence the reflection.
 */
public final class Signals {
  private Signals() {}

  /** Runs the action on a new thread each time that the signal, such as "HUP", arrives. */
  public static void on(String name, Runnable action) {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      Object proxy =
          Proxy.newProxyInstance(
              Signals.class.getClassLoader(),
              new Class<?>[] {handler},
              (self, method, arguments) -> {
                if (method.getDeclaringClass() == Object.class) {
                  return method.invoke(action, arguments);
                }
                action.run();
                return null;
              });
      signal
          .getMethod("handle", signal, handler)
          .invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
    } catch (ReflectiveOperationException e) {
      LoggerFactory.getLogger(Signals.class)
          .warn("this Java runtime cannot handle SIG{}, which will end the process at once", name);
    }
  }
}
