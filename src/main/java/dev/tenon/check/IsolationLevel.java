package dev.tenon.check;

/**
 * How well a command was kept from files that are not in the tree it ran on. A later constant is
 * stricter, and a pass serves wherever no stricter one is asked for.
 */
public enum IsolationLevel {
  /** It ran in the user's checkout, beside ignored files. */
  CHECKOUT,
  /** It ran in a worktree that held output of other code, such as a compiler's cache. */
  WARM,
  /** There happened to be no such output. */
  CLEAN,
  /** All old build output was removed for it, and no landing was being checked beside it. */
  FINAL
}
