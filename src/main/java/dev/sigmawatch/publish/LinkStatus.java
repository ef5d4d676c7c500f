package dev.sigmawatch.publish;

/**
 * The connection to a station's source.
 *
 * @param source the address without its password
 * @param text the state in a few words, such as why the last attempt failed; may be outside text
 */
public record LinkStatus(String source, boolean connected, String text, long reconnects) {}
