package dev.sigmawatch.service;

import dev.sigmawatch.config.LoadedModel;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.noise.NoiseModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A noise model's file, read again when it changes. Its methods block on the disk. */
final class ModelWatch {
  private static final Logger LOG = LoggerFactory.getLogger(ModelWatch.class);

  private final Path file;
  private final LoadedModel first;
  private final List<BiConsumer<LoadedModel, String>> listeners = new ArrayList<>();
  private NoiseModel current;
  private String readStamp;
  private String seenStamp;

  /** Throws {@link BadInputException} if the file holds no model. */
  ModelWatch(Path file) {
    this.file = file;
    readStamp = stamp();
    seenStamp = readStamp;
    first = LoadedModel.read(file);
    current = first.noise();
  }

  LoadedModel first() {
    return first;
  }

  /**
   * Adds a listener, which gets each new model and the cause of the reload. Several stations may
   * share one file, and each is built from {@link #first} before it can listen.
   */
  void onReload(BiConsumer<LoadedModel, String> listener) {
    listeners.add(listener);
  }

  /**
   * Reloads a changed file once two polls find the same size and time, so that writing has ended.
   */
  void poll() {
    String stamp = stamp();
    if (stamp.equals(seenStamp) && !stamp.equals(readStamp)) {
      reload("after the file changed");
    }
    seenStamp = stamp;
  }

  void reload(String occasion) {
    readStamp = stamp();
    try {
      LoadedModel model = LoadedModel.read(file);
      if (model.noise().equals(current)) {
        // Setting a model makes a monitor discard its evidence that the receiver smooths its code.
        LOG.info("the noise model {} is unchanged", file);
        return;
      }
      current = model.noise();
      listeners.forEach(listener -> listener.accept(model, occasion));
      LOG.info("reloaded the noise model {}", file);
    } catch (BadInputException refusal) {
      LOG.warn("refused the new noise model, and the old one stays: {}", refusal.getMessage());
    }
  }

  private String stamp() {
    try {
      BasicFileAttributes seen = Files.readAttributes(file, BasicFileAttributes.class);
      return seen.fileKey() + " " + seen.size() + " " + seen.lastModifiedTime();
    } catch (IOException e) {
      return Text.cause(e);
    }
  }
}
