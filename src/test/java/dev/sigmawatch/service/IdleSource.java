package dev.sigmawatch.service;

import dev.sigmawatch.source.ByteSource;

/** A source that delivers nothing by itself and shows whether it is paused. */
final class IdleSource implements ByteSource {
  boolean paused;
  Listener listener;

  @Override
  public void start(Listener value) {
    listener = value;
    listener.onLinkUp();
  }

  @Override
  public void markValidData() {}

  @Override
  public void pause() {
    paused = true;
  }

  @Override
  public void resume() {
    paused = false;
  }

  @Override
  public void close() {}
}
