package dev.tenon.cli;

import picocli.CommandLine.Option;

/** The option of every command that starts agents or checks, which turns the sandbox on. */
final class SandboxFlag {
  @Option(
      names = "--sandbox",
      order = 58,
      description = "Confine agents and checks with the system's sandbox.")
  boolean enabled;
}
