package dev.tenon.flow;

import dev.tenon.system.Json;
import java.util.regex.Pattern;

/**
 * Asks a host to have reviews and scenarios written by a subagent that has not seen the work, and
 * reads from the reply whether it did. An agent that Tenon starts always has a new context, so this
 * concerns only hosts.
 */
final class FreshSubagentRequirement {
  /**
   * The optional field of a reply. It is no part of the reply's type, and so no part of the
   * request's hash.
   */
  static final String FIELD = "freshContext";

  /** The field that marks a request as wanting a fresh context. */
  static final String WANTED = "fresh";

  /** The field that marks a journalled answer as lacking the fresh context that was wanted. */
  static final String LACKED = "sameContext";

  // Inside a JSON string the quotes would be escaped, so this matches only the field itself.
  private static final Pattern CLAIM = Pattern.compile("\"" + FIELD + "\"\\s*:\\s*true");

  private FreshSubagentRequirement() {}

  /** Whether the role judges work. The reducer only groups findings that others have made. */
  static boolean isWantedFor(String role) {
    return role.matches("reviewer(?:-.+)?") && !role.equals("reviewer-reducer");
  }

  /** Marks a request's details, and adds the optional field to their schema. */
  static void addTo(Json details) {
    details
        .put(WANTED, true)
        .object("schema")
        .object("properties")
        .put(
            FIELD,
            new Json()
                .put("type", "boolean")
                .put(
                    "description",
                    "True only if this reply comes from a context that did not write or plan what it judges"));
  }

  static boolean isLacking(Json request, String answer) {
    return request.flag(WANTED) && !CLAIM.matcher(answer).find();
  }
}
