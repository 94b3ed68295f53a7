package dev.tenon.check;

/**
 * How well a command was isolated from files that are not in the git tree on which it ran. Later
 * constants are stricter. A cached pass can be reused wherever its own level or a lower level is
 * required.
 */
public enum CheckIsolationLevel {
  /** The command ran in the user's checkout, where ignored files are present. */
  CHECKOUT,
  /** The command ran in a worktree with build output of other code, such as a compiler cache. */
  WARM,
  /** The command ran in a worktree that had no build output of other code. */
  CLEAN,
  /** All old build output was removed first, and no other landing was checked at the same time. */
  FINAL
}
