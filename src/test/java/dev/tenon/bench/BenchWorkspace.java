package dev.tenon.bench;

import java.nio.file.Path;

/** A folder with a home of its own, in which a benchmark runs Tenon and shell commands. */
interface BenchWorkspace {
  record Result(int exit, String out, String err) {}

  Path root();

  /** The file that {@code LEDGER_LOG} names, where the sample notes its installs and test runs. */
  Path log();

  Result tenon(String input, String... arguments);

  /** Runs a command that must succeed, and returns its output. */
  String sh(String command);
}
