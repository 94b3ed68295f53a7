package dev.tenon.cli;

import dev.tenon.discovery.idea.IdeaFinder;
import dev.tenon.discovery.idea.IdeaWorkflow;
import dev.tenon.discovery.idea.IdeaWorkflow.Input;
import dev.tenon.discovery.idea.IdeaWorkflow.Step;
import dev.tenon.pipeline.Pipeline;
import dev.tenon.workflow.Report;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that explore and validate an idea before a spec is written. */
final class IdeaCommands {
  private static final String NAME =
      "The idea's name, or a prefix of it. Default: the only idea in progress.";
  private static final String FORCE =
      "Continue even if checklist items are missing. Tenon records that you did.";

  private IdeaCommands() {}

  static @Nullable CliCommand create(String name) {
    return switch (name) {
      case "idea new" -> new New();
      case "idea list" -> new Listing();
      case "idea show" -> new Show();
      case "idea explore" -> new Explore();
      case "idea research" -> new Research();
      case "idea validate" -> new Validate();
      case "idea refine" -> new Refine();
      case "idea park" -> new Park();
      case "idea graduate" -> new Graduate();
      default -> null;
    };
  }

  /** An idea command that runs as a flow. */
  abstract static class IdeaFlowCommand extends CliCommand {
    @Mixin AnswerModeFlags answerFlags;

    abstract Input input(IdeaFinder ideas);

    @Override
    Report run(CommandContext context) {
      return context
          .launcher()
          .start(
              new IdeaWorkflow(),
              input(new IdeaFinder(context.project())),
              answerFlags.toAnswerMode(context));
    }
  }

  @Command(description = "Start an idea from a name or a rough paragraph.")
  static final class New extends IdeaFlowCommand {
    @Parameters(
        paramLabel = "NAME|TEXT",
        arity = "0..*",
        description = "A name, your rough thoughts, or a name followed by your thoughts in quotes.")
    List<String> words = new ArrayList<>();

    @Override
    Input input(IdeaFinder ideas) {
      return Input.forNewIdea(words);
    }
  }

  @Command(description = "List the ideas, each with its state and verdict.")
  static final class Listing extends CliCommand {
    @Override
    Report run(CommandContext context) {
      return new IdeaFinder(context.project()).list();
    }
  }

  @Command(description = "Show an idea's verdict, checklist and open questions.")
  static final class Show extends CliCommand {
    @Parameters(paramLabel = "NAME", arity = "0..1", description = NAME)
    @Nullable String name;

    @Override
    Report run(CommandContext context) {
      return new IdeaFinder(context.project()).show(name, Pipeline.ORDER);
    }
  }

  @Command(description = "Work on an idea's open questions, and try new angles.")
  static final class Explore extends IdeaFlowCommand {
    @Parameters(
        paramLabel = "NAME|TEXT",
        arity = "0..*",
        description = "The idea's name, a new thought in quotes, or both.")
    List<String> words = new ArrayList<>();

    @Override
    Input input(IdeaFinder ideas) {
      return Input.forExistingIdea(Step.EXPLORE, ideas, words);
    }
  }

  @Command(description = "Gather competitors and evidence of demand, with sources.")
  static final class Research extends IdeaFlowCommand {
    @Parameters(paramLabel = "NAME", arity = "0..1", description = NAME)
    @Nullable String name;

    @Override
    Input input(IdeaFinder ideas) {
      return Input.of(Step.RESEARCH, ideas.resolveName(name), "", false);
    }
  }

  @Command(
      description = {
        "Test with five questions whether the need is real.",
        "The exit code is 1 unless the idea is validated."
      })
  static final class Validate extends IdeaFlowCommand {
    @Parameters(paramLabel = "NAME", arity = "0..1", description = NAME)
    @Nullable String name;

    @Override
    Input input(IdeaFinder ideas) {
      return Input.of(Step.VALIDATE, ideas.resolveName(name), "", false);
    }
  }

  @Command(description = "Decide a validated idea's scope and success criteria.")
  static final class Refine extends IdeaFlowCommand {
    @Parameters(paramLabel = "NAME", arity = "0..1", description = NAME)
    @Nullable String name;

    @Option(names = "--force", order = 1, description = FORCE)
    boolean force;

    @Override
    Input input(IdeaFinder ideas) {
      return Input.of(Step.REFINE, ideas.resolveName(name), "", force);
    }
  }

  @Command(description = "Set an idea aside, until you work on it again.")
  static final class Park extends IdeaFlowCommand {
    @Parameters(
        paramLabel = "NAME|REASON",
        arity = "0..*",
        description = "The idea's name, the reason in quotes, or both.")
    List<String> words = new ArrayList<>();

    @Override
    Input input(IdeaFinder ideas) {
      return Input.forExistingIdea(Step.PARK, ideas, words);
    }
  }

  @Command(description = "Make an idea the concept, or a feature's input.")
  static final class Graduate extends IdeaFlowCommand {
    @Parameters(paramLabel = "NAME", arity = "0..1", description = NAME)
    @Nullable String name;

    @Option(
        names = "--concept",
        order = 1,
        description = "Make the idea the concept of the whole product.")
    boolean concept;

    @Option(
        names = "--feature",
        paramLabel = "NAME",
        order = 2,
        description = "Make the idea the input of this feature.")
    @Nullable String feature;

    @Option(
        names = "--replace",
        order = 3,
        description = "If a different document is already there, move it to superseded/.")
    boolean replace;

    @Option(names = "--force", order = 4, description = FORCE)
    boolean force;

    @Option(
        names = "--small",
        order = 5,
        description =
            "Make the idea the concept of a small product. This skips the validation, and keeps the design and the backlog short.")
    boolean small;

    @Override
    Input input(IdeaFinder ideas) {
      OptionValidator.requireAtMostOne(
          "--small is for a whole product, so it cannot be combined with --feature",
          small,
          feature != null);
      OptionValidator.requireAtMostOne(
          "--concept and --feature cannot be combined", concept, feature != null);
      return new Input(
          Step.GRADUATE,
          ideas.resolveName(name),
          "",
          force,
          concept || small,
          feature,
          replace,
          small);
    }
  }
}
