package dev.sigmawatch.store;

import org.jspecify.annotations.Nullable;

/**
 * Who gave a command.
 *
 * @param name the account of the command's process, as the operating system reports it
 * @param sudoUser the account that ran sudo, or null. It comes from the command's environment, so
 *     it is unverified
 */
public record Account(String name, @Nullable String sudoUser) {
  private static final int MAX_NAME_CHARS = 64;

  /** Cuts a long {@code sudoUser}, so that the entry fits a line of the journal. */
  public Account {
    if (sudoUser != null) {
      sudoUser =
          sudoUser.isEmpty()
              ? null
              : sudoUser.substring(0, Math.min(sudoUser.length(), MAX_NAME_CHARS));
    }
  }

  /** As in "root (SUDO_USER=alice)". */
  public String describe() {
    return sudoUser == null ? name : name + " (SUDO_USER=" + sudoUser + ")";
  }
}
