package dev.tenon.project.plans;

import dev.tenon.format.PlanFormatConfidence;
import dev.tenon.format.foreign.PlanFormats;
import dev.tenon.model.Plan;
import dev.tenon.model.PlanProblem;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;
import dev.tenon.text.markdown.FrontMatter;
import dev.tenon.text.markdown.MarkdownParser;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import org.commonmark.node.Heading;
import org.commonmark.node.HtmlBlock;
import org.commonmark.node.Node;
import org.commonmark.node.Paragraph;

/**
 * Rejects a file that Tenon cannot read as a plan, so that it is not mistaken for a plan with no
 * tasks.
 */
public final class UnreadablePlanGuard {
  private UnreadablePlanGuard() {}

  /** Throws if the file is a data file, and no format or only one for Markdown claims it. */
  static void refuseUnknownData(PlanFile file, PlanFormats.Choice chosen) {
    if (!chosen.formatConfidence().isAtLeast(PlanFormatConfidence.CONTENT) && isData(file)) {
      throw new InputException(
          ErrorCode.UNKNOWN_FORMAT,
          file.name(),
          1,
          "this file is not a plan in a format that Tenon knows",
          "name its format with --format, or have a model convert it to a plan with `tenon plan --from "
              + SafeNames.shellQuote(file.name())
              + " --agent NAME`");
    }
  }

  private static boolean isData(PlanFile file) {
    return file.path().toString().matches("(?i).*\\.(?:jsonl?|ndjson|html?|ya?ml|csv|toml|xml)");
  }

  /** Returns the plan, or throws if it has no tasks although its file has content. */
  public static Plan requireRecognised(PlanFile file, Plan plan) {
    if (plan.tasks().isEmpty() && hasUnreadContent(file, plan)) {
      throw noTasks(file, plan);
    }
    return plan;
  }

  /** Returns the error for a command that needs tasks and has found none. */
  public static InputException noTasks(PlanFile file, Plan plan) {
    Optional<PlanProblem> lookalike = lookalike(plan);
    String convert =
        "convert it to a plan with `tenon plan --from " + SafeNames.shellQuote(file.name()) + "`";
    return lookalike
        .map(
            problem ->
                new InputException(
                    ErrorCode.NO_TASKS,
                    file.fileOf(problem.file()),
                    problem.line(),
                    "this file has no tasks that Tenon recognises: " + problem.message(),
                    problem.remedy() + "; or " + convert))
        .orElseGet(
            () ->
                hasUnreadContent(file, plan)
                    ? new InputException(
                        ErrorCode.NO_TASKS,
                        file.name(),
                        1,
                        "this file has no tasks that Tenon recognises"
                            + (file.isNative()
                                ? ""
                                : " in the " + file.format().name() + " format"),
                        (file.isNative()
                                ? "write one as `- [ ] T1 Title`"
                                : "name another format with --format")
                            + ", or "
                            + convert)
                    : new InputException(
                        ErrorCode.NO_TASKS,
                        file.name(),
                        1,
                        "this file has no tasks",
                        "add one with `tenon task add TITLE --plan " + file.argument() + "`"));
  }

  private static Optional<PlanProblem> lookalike(Plan plan) {
    return plan.parseProblems().stream()
        .filter(problem -> problem.code() == ErrorCode.UNREAD_TASK)
        .findFirst();
  }

  /**
   * A tool's empty list or folder is an empty plan. So is a file with only a title, and a file of
   * Tenon's own with only headings and paragraphs, such as a new backlog.
   */
  private static boolean hasUnreadContent(PlanFile file, Plan plan) {
    if (lookalike(plan).isPresent()) {
      return true;
    }
    if (Files.isDirectory(file.path()) || (isData(file) && !file.isNative())) {
      return false;
    }
    String text = file.files().text();
    boolean own =
        file.isNative()
            && PlanFormats.detect(file.files()).formatConfidence() == PlanFormatConfidence.CERTAIN;
    List<Node> blocks =
        MarkdownParser.children(
                MarkdownParser.parse(
                    own ? FrontMatter.body(text, file.name()) : text, MarkdownParser.Option.TABLES))
            .stream()
            .filter(
                block -> !(block instanceof HtmlBlock html && html.getLiteral().startsWith("<!--")))
            .toList();
    return own
        ? !blocks.stream().allMatch(block -> block instanceof Heading || block instanceof Paragraph)
        : blocks.size() > 1 || !blocks.stream().allMatch(Heading.class::isInstance);
  }
}
