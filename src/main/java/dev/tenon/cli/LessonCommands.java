package dev.tenon.cli;

import dev.tenon.setup.lessons.LessonActions;
import dev.tenon.setup.rules.RuleAreaPaths;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.workflow.Report;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that list, search, add and remove a project's lessons. */
final class LessonCommands {
  private LessonCommands() {}

  static @Nullable CliCommand create(String name) {
    return switch (name) {
      case "lessons list" -> new Listing();
      case "lessons search" -> new Search();
      case "lessons add" -> new Add();
      case "lessons remove" -> new Remove();
      default -> null;
    };
  }

  @Command(description = "List the lessons, the most frequent first.")
  static final class Listing extends CliCommand {
    @Override
    Report run(CommandContext context) {
      return new LessonActions(context.project()).list();
    }
  }

  @Command(description = "Find the lessons about some words or files.")
  static final class Search extends CliCommand {
    @Parameters(paramLabel = "WORD|FILE", arity = "1..*", description = "What to look for.")
    List<String> words = new ArrayList<>();

    @Override
    Report run(CommandContext context) {
      return new LessonActions(context.project()).search(words);
    }
  }

  @Command(description = "Write down a lesson for later plans and briefs.")
  static final class Add extends CliCommand {
    @Parameters(paramLabel = "TITLE", arity = "0..*", description = "The lesson, in a sentence.")
    List<String> words = new ArrayList<>();

    @Option(names = "--cause", paramLabel = "TEXT", order = 1, description = "What went wrong.")
    String cause = "";

    @Option(names = "--remedy", paramLabel = "TEXT", order = 2, description = "What fixed it.")
    String remedy = "";

    @Option(
        names = "--files",
        paramLabel = "PATH,...",
        order = 3,
        description = "The files that the lesson is about.")
    List<String> files = new ArrayList<>();

    @Option(
        names = "--learned",
        order = 4,
        description = "Write to files the lessons that Tenon has so far kept only in this clone.")
    boolean learned;

    @Override
    Report run(CommandContext context) {
      var lessonActions = new LessonActions(context.project());
      if (learned && !(words.isEmpty() && cause.isEmpty() && remedy.isEmpty() && files.isEmpty())) {
        throw new InputException(
            ErrorCode.USAGE,
            "--learned cannot be combined with a lesson of your own",
            "run the two commands separately");
      }
      return learned
          ? lessonActions.share()
          : lessonActions.add(
              String.join(" ", words), cause, remedy, RuleAreaPaths.splitAtCommas(files));
    }
  }

  @Command(description = "Remove lessons.")
  static final class Remove extends CliCommand {
    @Parameters(
        paramLabel = "NAME",
        arity = "1..*",
        description = "The lesson's name in `lessons list`, or a prefix of the name.")
    List<String> names = new ArrayList<>();

    @Override
    Report run(CommandContext context) {
      return new LessonActions(context.project()).remove(names);
    }
  }
}
