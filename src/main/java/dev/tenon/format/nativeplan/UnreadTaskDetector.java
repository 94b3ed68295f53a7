package dev.tenon.format.nativeplan;

import dev.tenon.model.PlanProblem;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.Strings;
import dev.tenon.text.ConflictMarkerGuard;
import dev.tenon.text.TextLines;
import dev.tenon.text.markdown.MarkdownBlockWalker;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.HtmlBlock;
import org.commonmark.node.Node;

/**
 * Finds text that the plan reader must not ignore silently: lines that look like tasks but were not
 * read, and merge conflicts.
 */
final class UnreadTaskDetector {
  private static final int MAX_WARNINGS = 1000;
  private static final Pattern BOX =
      Pattern.compile(
          "[\\s>\\u00A0]*+(?:[-*+•–]|\\d{1,9}[.)])?+[\\s\\u00A0]*+[\\[［](?:[\\s\\u00A0\\u3000]*+[xX]?\\s*+|[^\\w\\]])[\\]］](?![(\\[:])");

  private final MarkdownBlockWalker markdown;
  private final TextLines lines;
  private final String file;
  private final BitSet accountedFor = new BitSet();

  UnreadTaskDetector(MarkdownBlockWalker markdown, TextLines lines, String file) {
    this.markdown = markdown;
    this.lines = lines;
    this.file = file;
  }

  void markRead(int line) {
    accountedFor.set(line);
  }

  /**
   * Skips a closed code block or comment, whose checkboxes are hidden on purpose. An unclosed one
   * is probably a mistake, so its lines are still checked.
   */
  void skipIfCodeOrComment(Node block) {
    boolean closedFence =
        block instanceof FencedCodeBlock code && code.getClosingFenceLength() != null;
    boolean comment =
        block instanceof HtmlBlock html
            && html.getLiteral().stripLeading().startsWith("<!--")
            && html.getLiteral().contains("-->");
    if (closedFence || comment) {
      accountedFor.set(markdown.firstLine(block), markdown.lastLine(block) + 1);
    }
  }

  List<PlanProblem> problems(int fromLine) {
    ConflictMarkerGuard.refuse(lines, file, line -> !accountedFor.get(line));
    var problems = new ArrayList<PlanProblem>();
    Matcher box = BOX.matcher("");
    for (int line = accountedFor.nextClearBit(fromLine);
        line < lines.count();
        line = accountedFor.nextClearBit(line + 1)) {
      if (problems.size() < MAX_WARNINGS
          && box.reset(Strings.uncoloured(lines.get(line))).lookingAt()) {
        problems.add(
            PlanProblem.warning(
                line + 1,
                ErrorCode.UNREAD_TASK,
                List.of(),
                "this line looks like a task, but is not read as one",
                "write it as `- [ ] T7 Title`, outside any quote or code block"
                    + (lines.get(line).contains("\033") ? ", and with no colour codes" : "")));
      }
    }
    return problems;
  }
}
