package dev.tenon.cli;

import java.util.Iterator;
import java.util.List;

/**
 * Parses the common forms of {@code next} and {@code status} without picocli, and leaves everything
 * else to picocli. This shortens start-up; docs/reference/speed.md says by how much.
 */
final class FastArgumentParser {
  private FastArgumentParser() {}

  /**
   * Sets the command's options and returns true. If the arguments are not of a form that this class
   * knows, it changes nothing and returns false.
   */
  static boolean tryParse(CliCommand cliCommand, List<String> arguments) {
    if (!(cliCommand instanceof StatusCommands.Next
        || cliCommand instanceof StatusCommands.ShowStatus)) {
      return false;
    }
    var common = new CliCommand.CommonOptions();
    String plan = null;
    String limit = null;
    for (Iterator<String> words = arguments.iterator(); words.hasNext(); ) {
      String word = words.next();
      if (word.equals("--json") && !common.json) {
        common.json = true;
      } else if (word.equals("-C") && words.hasNext()) {
        common.directory = words.next();
        if (common.directory.startsWith("-")) {
          return false;
        }
      } else if (word.equals("--limit") && words.hasNext()) {
        limit = words.next();
        if (!limit.matches("[1-9]\\d{0,8}") || !(cliCommand instanceof StatusCommands.Next)) {
          return false;
        }
      } else if (plan == null && !word.startsWith("-")) {
        plan = word;
      } else {
        return false;
      }
    }
    cliCommand.common = common;
    ((PlanArgumentCommand) cliCommand).plan = plan;
    if (limit != null) {
      ((StatusCommands.Next) cliCommand).limit = Integer.parseInt(limit);
    }
    return true;
  }
}
