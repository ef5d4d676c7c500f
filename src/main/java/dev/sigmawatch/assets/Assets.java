package dev.sigmawatch.assets;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Properties;

/** Reads the web files in the jar: those of this package, and uPlot's from its webjar. */
public final class Assets {
  public static final String UPLOT_SCRIPT = "uPlot.iife.min.js";
  public static final String UPLOT_STYLE = "uPlot.min.css";

  private Assets() {}

  /** The text of a file that is known to exist. */
  public static String read(String name) {
    try (InputStream in = open(name.startsWith("uPlot.") ? uplotFolder() + name : name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String uplotFolder() throws IOException {
    Properties webjar = new Properties();
    try (InputStream in = open("/META-INF/maven/org.webjars.npm/uplot/pom.properties")) {
      webjar.load(in);
    }
    return "/META-INF/resources/webjars/uplot/" + webjar.getProperty("version") + "/dist/";
  }

  private static InputStream open(String resource) throws IOException {
    InputStream in = Assets.class.getResourceAsStream(resource);
    if (in == null) {
      throw new IOException("the jar lacks " + resource);
    }
    return in;
  }
}
