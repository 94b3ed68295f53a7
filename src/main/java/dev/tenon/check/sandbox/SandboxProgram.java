package dev.tenon.check.sandbox;

import java.util.List;
import java.util.regex.Pattern;

/** The system's own program for confining a process. */
interface SandboxProgram {
  /** Returns the program's name, with which it begins its own error messages. */
  String name();

  /** Returns the program and arguments that run the command after them under this policy. */
  List<String> prefix(SandboxPolicy policy);

  /** Returns the error text with which the system refuses a write in this sandbox. */
  Pattern deniedWrite();

  /** Returns what the user can do if the program is installed but does not work. */
  String remedy();
}
