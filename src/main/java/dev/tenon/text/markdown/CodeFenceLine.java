package dev.tenon.text.markdown;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A line of backticks or tildes, which opens or closes a code block.
 *
 * @param lead the indentation and any bullet before the fence
 */
record CodeFenceLine(String lead, String sign, String language) {
  private static final Pattern FENCE =
      Pattern.compile("(\\h*+(?:(?:[-*+]|\\d{1,9}[.)])\\h++)?)(`{3,}+|~{3,}+)\\h*+([^`]*+)");
  private static final int CODE_INDENT = 4;

  static @Nullable CodeFenceLine parse(String line) {
    Matcher fence = FENCE.matcher(line);
    return fence.matches()
        ? new CodeFenceLine(fence.group(1), fence.group(2), fence.group(3).strip())
        : null;
  }

  /**
   * Whether this fence could close the block that {@code opening} started, ignoring its language.
   */
  boolean pairsWith(CodeFenceLine opening) {
    return lead.replace('\u00A0', ' ').isBlank()
        && sign.startsWith(opening.sign)
        && lead.length() < opening.lead.length() + CODE_INDENT;
  }
}
