package dev.tenon.cli;

import dev.tenon.agent.Client;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.skills.AddWorkflow;
import dev.tenon.workflow.skills.Choices;
import dev.tenon.workflow.skills.FindWorkflow;
import dev.tenon.workflow.skills.ListReport;
import dev.tenon.workflow.skills.NewSkillWorkflow;
import dev.tenon.workflow.skills.Removal;
import dev.tenon.workflow.skills.ScanWorkflow;
import dev.tenon.workflow.skills.Wanted;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that find, vet and keep other people's skills, and write the project's own. */
final class SkillCommands {
  private SkillCommands() {}

  static @Nullable Action create(String name) {
    return switch (name) {
      case "skills find" -> new Find();
      case "skills add" -> new Add();
      case "skills list" -> new ListAll();
      case "skills remove" -> new Remove();
      case "skills scan" -> new Examine();
      case "skills new" -> new Write();
      default -> null;
    };
  }

  /** The options of whatever scans. */
  abstract static class Scanning extends Action {
    @Mixin DriverFlags driver;

    @Option(names = "--rules-only", order = 11, description = "Scan without a model's reading.")
    boolean rulesOnly;
  }

  /** The options of whatever installs. */
  abstract static class Installing extends Scanning {
    @Option(
        names = "--for",
        paramLabel = "AGENT",
        split = ",",
        order = 10,
        completionCandidates = DriverFlags.Clients.class,
        description = "${COMPLETION-CANDIDATES}. Default: the named agent, else all.")
    List<String> readers = new ArrayList<>();

    Choices choices() {
      return new Choices(readers.stream().map(Client::named).toList(), rulesOnly);
    }
  }

  /** The options that narrow a source. */
  static final class Within {
    @Option(
        names = "--skill",
        paramLabel = "NAME",
        order = 1,
        description = "The one to take, of several. May repeat.")
    List<String> skills = new ArrayList<>();

    @Option(
        names = "--ref",
        paramLabel = "REF",
        order = 2,
        description = "A branch, tag or whole commit id.")
    String ref = "";

    @Option(
        names = "--path",
        paramLabel = "PATH",
        order = 3,
        description = "A folder or file in the repository.")
    String path = "";

    Wanted of(Context context, String source, Choices choices) {
      return Wanted.of(context.project(), source, path, ref, skills, choices);
    }
  }

  @Command(description = "Search the registries for skills and agent definitions.")
  static final class Find extends Installing {
    @Parameters(
        paramLabel = "QUERY",
        arity = "0..*",
        description = "A few words. Default: the project's stack.")
    List<String> words = new ArrayList<>();

    @Option(
        names = "--feature",
        paramLabel = "NAME",
        order = 1,
        description = "Search for this feature's topic.")
    @Nullable String feature;

    @Override
    Report run(Context context) {
      return context
          .launcher()
          .start(
              new FindWorkflow(),
              FindWorkflow.Input.of(context.project(), String.join(" ", words), feature, choices()),
              driver.driver(context));
    }
  }

  @Command(description = "Fetch a skill, scan it, and install it if it passes.")
  static final class Add extends Installing {
    @Mixin Within within;

    @Parameters(
        paramLabel = "SOURCE",
        description = "A name in the registries, OWNER/REPO[/PATH], a git address or a folder.")
    String source = "";

    @Override
    Report run(Context context) {
      return context
          .launcher()
          .start(new AddWorkflow(), within.of(context, source, choices()), driver.driver(context));
    }
  }

  @Command(description = "List the project's skills, their origins and changes.")
  static final class ListAll extends Action {
    @Override
    Report run(Context context) {
      return ListReport.of(context.project());
    }
  }

  @Command(description = "Take added skills out, setting your edits aside.")
  static final class Remove extends Action {
    @Parameters(paramLabel = "NAME", arity = "1..*", description = "As `skills list` shows it.")
    List<String> names = new ArrayList<>();

    @Override
    Report run(Context context) {
      return Removal.of(context.project(), names);
    }
  }

  @Command(description = "Look for harmful instructions in skills.")
  static final class Examine extends Scanning {
    @Mixin Within within;

    @Parameters(
        paramLabel = "SOURCE",
        arity = "0..1",
        description =
            "An installed skill, OWNER/REPO[/PATH], a git address or a folder. Default: all installed.")
    String source = "";

    @Override
    Report run(Context context) {
      return context
          .launcher()
          .start(
              new ScanWorkflow(),
              within.of(context, source, new Choices(List.of(), rulesOnly)),
              driver.driver(context));
    }
  }

  @Command(
      description = {"Write a skill for this project.", "With no agent named, it is an interview."})
  static final class Write extends Installing {
    @Parameters(paramLabel = "TEXT", arity = "0..*", description = "What the skill is for.")
    List<String> words = new ArrayList<>();

    @Option(
        names = "--from",
        paramLabel = "SOURCE",
        order = 1,
        description = "Documentation: a file, folder or URL; - is standard input. May repeat.")
    List<String> from = new ArrayList<>();

    @Option(names = "--name", paramLabel = "NAME", order = 2, description = "The skill's name.")
    @Nullable String name;

    @Override
    Report run(Context context) {
      Choices choices = choices();
      return context
          .launcher()
          .start(
              new NewSkillWorkflow(),
              new NewSkillWorkflow.Input(
                  String.join(" ", words), context.sources(from), name, choices),
              driver.driver(context));
    }
  }
}
