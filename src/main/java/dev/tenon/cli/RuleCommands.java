package dev.tenon.cli;

import dev.tenon.setup.rules.RuleAddArguments;
import dev.tenon.setup.rules.RuleAddWorkflow;
import dev.tenon.setup.rules.RuleAreaPaths;
import dev.tenon.setup.rules.RuleListAndRemoveActions;
import dev.tenon.text.TextFile;
import dev.tenon.workflow.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that add, list and remove a project's rules. */
final class RuleCommands {
  private static final String AREA = "Only the rules of this area, or of `base`.";

  private RuleCommands() {}

  static @Nullable CliCommand create(String name) {
    return switch (name) {
      case "rules add" -> new Add();
      case "rules list" -> new Listing();
      case "rules remove" -> new Remove();
      default -> null;
    };
  }

  @Command(description = "Add rules that every plan and brief will include.")
  static final class Add extends CliCommand {
    @Parameters(
        paramLabel = "RULE",
        arity = "0..*",
        description =
            "A rule. For several rules, quote each one or put `;` between them. Use - to read one rule per line from standard input.")
    List<String> words = new ArrayList<>();

    @Option(
        names = "--area",
        paramLabel = "NAME",
        order = 1,
        description = "Add the rule to this area. The area `base` is for the code's conventions.")
    String area = "";

    @Option(
        names = "--paths",
        paramLabel = "GLOB,...",
        order = 2,
        description = "The area's files, relative to the project's root.")
    List<String> paths = new ArrayList<>();

    @Option(
        names = "--check",
        paramLabel = "COMMAND",
        order = 3,
        description = "A command that must pass at each landing.")
    List<String> checks = new ArrayList<>();

    @Option(
        names = "--forbid",
        paramLabel = "REGEX",
        order = 4,
        description = "A pattern that no added line may match.")
    List<String> patterns = new ArrayList<>();

    @Option(
        names = "--overrides",
        paramLabel = "RULE",
        order = 5,
        description =
            "The more general rule that this one overrides. Give its number or some of its words.")
    @Nullable String overrides;

    @Option(
        names = "--lesson",
        paramLabel = "NAME",
        order = 6,
        description = "Turn this lesson into a rule.")
    @Nullable String lesson;

    @Option(
        names = "--whole",
        order = 7,
        description = "Treat the text as one rule, even if it contains `;`.")
    boolean whole;

    @Option(
        names = "--force",
        order = 8,
        description = "Do not ask a model whether another rule means the same.")
    boolean force;

    @Mixin AnswerModeFlags answerFlags;

    @Override
    Report run(CommandContext context) {
      Optional<String> named = RuleAddArguments.areaIn(words).filter(any -> area.isEmpty());
      List<String> rest = words.subList(named.isPresent() ? 1 : 0, words.size());
      String text =
          rest.equals(List.of("-"))
              ? TextFile.read(context.console().in(), "standard input").content()
              : RuleAddArguments.textOf(rest);
      return context
          .launcher()
          .start(
              new RuleAddWorkflow(),
              new RuleAddArguments(
                  text,
                  named.orElse(area),
                  RuleAreaPaths.splitAtCommas(paths),
                  checks,
                  patterns,
                  overrides,
                  lesson,
                  whole,
                  force),
              answerFlags.toAnswerMode(context));
    }
  }

  @Command(description = "List the rules, or those that apply to some files.")
  static final class Listing extends CliCommand {
    @Parameters(paramLabel = "FILE", arity = "0..*", description = "A file, folder or glob.")
    List<String> files = new ArrayList<>();

    @Option(names = "--area", paramLabel = "NAME", order = 1, description = AREA)
    @Nullable String area;

    @Override
    Report run(CommandContext context) {
      return new RuleListAndRemoveActions(context.project()).list(files, area);
    }
  }

  @Command(description = "Remove rules.")
  static final class Remove extends CliCommand {
    @Parameters(
        paramLabel = "RULE",
        arity = "1..*",
        description = "The rule's number in `rules list`, or words that only this rule contains.")
    List<String> words = new ArrayList<>();

    @Option(names = "--area", paramLabel = "NAME", order = 1, description = AREA)
    @Nullable String area;

    @Override
    Report run(CommandContext context) {
      return new RuleListAndRemoveActions(context.project()).remove(words, area);
    }
  }
}
