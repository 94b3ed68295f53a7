package dev.tenon.text.markdown;

import dev.tenon.text.TextLines;
import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Follows the fenced code blocks of a Markdown text, a line at a time. */
public final class CodeFenceTracker {
  private static final String BULLET = "(?:[-*+]|\\d{1,9}[.)])\\h++";
  private static final Pattern ITEM = Pattern.compile(" ?" + BULLET);
  private static final Pattern FENCE =
      Pattern.compile("(\\h*+(?:" + BULLET + ")?)(`{3,}+|~{3,}+)\\h*+([^`]*+)");
  private static final int CODE_INDENT = 4;

  /** A line of backticks or tildes. {@code lead} is its indent, with any bullet. */
  public record Fence(String lead, String sign, String language) {
    public static @Nullable Fence on(String line) {
      Matcher fence = FENCE.matcher(line);
      return fence.matches()
          ? new Fence(fence.group(1), fence.group(2), fence.group(3).strip())
          : null;
    }

    /** Whether it would close the other's block, if it named no language. */
    public boolean pairsWith(Fence opening) {
      return lead.replace('\u00A0', ' ').isBlank()
          && sign.startsWith(opening.sign)
          && lead.length() < opening.lead.length() + CODE_INDENT;
    }
  }

  private @Nullable Fence open;
  private boolean inList;

  /** The lines for which {@link #isCode} holds. */
  public static BitSet code(TextLines lines) {
    var fences = new CodeFenceTracker();
    var code = new BitSet();
    for (int at = 0; at < lines.count(); at++) {
      code.set(at, fences.isCode(lines.get(at)));
    }
    return code;
  }

  /** Takes the next line, and tells whether it is a fence or stands between two. */
  public boolean isCode(String line) {
    Fence fence = Fence.on(line);
    boolean atMargin = !line.isEmpty() && " \t\u00A0".indexOf(line.charAt(0)) < 0;
    if (open != null) {
      if (fence != null && fence.pairsWith(open) && fence.language.isEmpty()) {
        open = null;
        return true;
      }
      // A block that is left open ends with the list item or the indented text that holds it.
      if (!atMargin || open.lead.length() < (inList ? 2 : CODE_INDENT)) {
        return true;
      }
    }
    inList = ITEM.matcher(line).lookingAt() || (inList && !atMargin);
    open = fence;
    return open != null;
  }
}
