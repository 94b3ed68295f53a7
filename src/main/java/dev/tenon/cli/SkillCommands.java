package dev.tenon.cli;

import dev.tenon.agent.AgentFileLayout;
import dev.tenon.setup.skills.NewSkillWorkflow;
import dev.tenon.setup.skills.RequestedSkills;
import dev.tenon.setup.skills.SkillAddWorkflow;
import dev.tenon.setup.skills.SkillFindWorkflow;
import dev.tenon.setup.skills.SkillInstallOptions;
import dev.tenon.setup.skills.SkillListReport;
import dev.tenon.setup.skills.SkillRemovalReport;
import dev.tenon.setup.skills.SkillScanWorkflow;
import dev.tenon.workflow.Report;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that find, scan, install and remove third-party skills, and write new ones. */
final class SkillCommands {
  private SkillCommands() {}

  static @Nullable CliCommand create(String name) {
    return switch (name) {
      case "skills find" -> new Find();
      case "skills add" -> new Add();
      case "skills list" -> new ListAll();
      case "skills remove" -> new Remove();
      case "skills scan" -> new Scan();
      case "skills new" -> new Create();
      default -> null;
    };
  }

  /** The base class of the commands that scan skills. */
  abstract static class ScanningCommand extends CliCommand {
    @Mixin AnswerModeFlags answerFlags;

    @Option(
        names = "--rules-only",
        order = 11,
        description = "Scan with the rules only, and do not ask a model.")
    boolean rulesOnly;
  }

  /** The base class of the commands that install skills. */
  abstract static class InstallingCommand extends ScanningCommand {
    @Option(
        names = "--for",
        paramLabel = "AGENT",
        split = ",",
        order = 10,
        completionCandidates = AnswerModeFlags.FileLayoutNames.class,
        description =
            "One or more of ${COMPLETION-CANDIDATES}. Default: the named agent, or else all.")
    List<String> readers = new ArrayList<>();

    SkillInstallOptions skillInstallOptions() {
      return new SkillInstallOptions(
          readers.stream().map(AgentFileLayout::named).toList(), rulesOnly);
    }
  }

  /** The options that select a part of a skill source. */
  static final class SourceFlags {
    @Option(
        names = "--skill",
        paramLabel = "NAME",
        order = 1,
        description = "The skill to use, if the source has several. May repeat.")
    List<String> skills = new ArrayList<>();

    @Option(
        names = "--ref",
        paramLabel = "REF",
        order = 2,
        description = "A branch, tag or full commit id.")
    String ref = "";

    @Option(
        names = "--path",
        paramLabel = "PATH",
        order = 3,
        description = "A folder or file in the repository.")
    String path = "";

    RequestedSkills of(
        CommandContext context, String source, SkillInstallOptions skillInstallOptions) {
      return RequestedSkills.of(context.project(), source, path, ref, skills, skillInstallOptions);
    }
  }

  @Command(description = "Search the registries for skills and agent definitions.")
  static final class Find extends InstallingCommand {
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
    Report run(CommandContext context) {
      return context
          .launcher()
          .start(
              new SkillFindWorkflow(),
              SkillFindWorkflow.Input.of(
                  context.project(), String.join(" ", words), feature, skillInstallOptions()),
              answerFlags.toAnswerMode(context));
    }
  }

  @Command(description = "Fetch a skill, scan it, and install it if it passes.")
  static final class Add extends InstallingCommand {
    @Mixin SourceFlags within;

    @Parameters(
        paramLabel = "SOURCE",
        description = "A name in the registries, OWNER/REPO[/PATH], a git address or a folder.")
    String source = "";

    @Override
    Report run(CommandContext context) {
      return context
          .launcher()
          .start(
              new SkillAddWorkflow(),
              within.of(context, source, skillInstallOptions()),
              answerFlags.toAnswerMode(context));
    }
  }

  @Command(description = "List the project's skills, their origins and changes.")
  static final class ListAll extends CliCommand {
    @Override
    Report run(CommandContext context) {
      return SkillListReport.of(context.project());
    }
  }

  @Command(description = "Remove added skills, and keep a copy of your edits.")
  static final class Remove extends CliCommand {
    @Parameters(
        paramLabel = "NAME",
        arity = "1..*",
        description = "The skill's name, as `skills list` shows it.")
    List<String> names = new ArrayList<>();

    @Override
    Report run(CommandContext context) {
      return SkillRemovalReport.remove(context.project(), names);
    }
  }

  @Command(description = "Look for harmful instructions in skills.")
  static final class Scan extends ScanningCommand {
    @Mixin SourceFlags within;

    @Parameters(
        paramLabel = "SOURCE",
        arity = "0..1",
        description =
            "An installed skill, OWNER/REPO[/PATH], a git address or a folder. Default: all installed.")
    String source = "";

    @Override
    Report run(CommandContext context) {
      return context
          .launcher()
          .start(
              new SkillScanWorkflow(),
              within.of(context, source, new SkillInstallOptions(List.of(), rulesOnly)),
              answerFlags.toAnswerMode(context));
    }
  }

  @Command(
      description = {
        "Write a skill for this project.",
        "If no agent is named, Tenon interviews you."
      })
  static final class Create extends InstallingCommand {
    @Parameters(paramLabel = "TEXT", arity = "0..*", description = "What the skill is for.")
    List<String> words = new ArrayList<>();

    @Option(
        names = "--from",
        paramLabel = "SOURCE",
        order = 1,
        description = "Documentation: a file, folder or URL. Use - for standard input. May repeat.")
    List<String> from = new ArrayList<>();

    @Option(names = "--name", paramLabel = "NAME", order = 2, description = "The skill's name.")
    @Nullable String name;

    @Override
    Report run(CommandContext context) {
      SkillInstallOptions skillInstallOptions = skillInstallOptions();
      return context
          .launcher()
          .start(
              new NewSkillWorkflow(),
              new NewSkillWorkflow.Input(
                  String.join(" ", words), context.sources(from), name, skillInstallOptions),
              answerFlags.toAnswerMode(context));
    }
  }
}
