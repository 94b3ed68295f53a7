package dev.tenon.setup.agentfiles;

import dev.tenon.system.Hashes;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Adds a digest of its text to each skill that Tenon generates, so that Tenon can tell whether the
 * user has edited the skill.
 */
public final class GeneratedSkillDigest {
  private static final Pattern STAMP = Pattern.compile("metadata:\\n  tenon: \"([0-9a-f]+)\"\\n");

  private GeneratedSkillDigest() {}

  public static String skillPath(String folder, String step) {
    return folder + "/skills/tenon-" + step + "/SKILL.md";
  }

  public static String withDigest(String text) {
    return text.replaceFirst("\n---\n", "\nmetadata:\n  tenon: \"" + digest(text) + "\"\n---\n");
  }

  public static boolean isUnedited(String text) {
    Matcher stamp = STAMP.matcher(text.replace("\r\n", "\n"));
    return stamp.find() && stamp.group(1).equals(digest(stamp.replaceFirst("")));
  }

  private static String digest(String text) {
    return Hashes.of(text).substring(0, 12);
  }
}
