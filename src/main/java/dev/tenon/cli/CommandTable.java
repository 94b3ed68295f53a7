package dev.tenon.cli;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The table of all commands. Only the command that was called is created, to keep start-up fast.
 */
final class CommandTable {
  /** The commands on the first page of the help. */
  static final List<Group> EVERYDAY_GROUPS =
      List.of(
          new Group("Make a change", List.of("build", "do", "change", "finish")),
          new Group("Follow the work", List.of("status", "board", "log", "resume")),
          new Group(
              "Go one step at a time",
              List.of("spec", "backlog", "plan", "run", "review", "verify")),
          new Group("Get started", List.of("init", "doctor", "skills install")));

  /** All commands, as {@code tenon help --all} groups them. */
  static final List<Group> GROUPS =
      List.of(
          new Group(
              "Set up a project",
              List.of(
                  "init",
                  "config get",
                  "config set",
                  "config schema",
                  "prompts eject",
                  "completion")),
          new Group(
              "Try an idea",
              List.of(
                  "idea new",
                  "idea list",
                  "idea show",
                  "idea explore",
                  "idea research",
                  "idea validate",
                  "idea refine",
                  "idea park",
                  "idea graduate")),
          new Group("Think it through", List.of("brainstorm", "critique", "spec", "design")),
          new Group("Plan it", List.of("backlog", "plan", "change")),
          new Group("Build it", List.of("do", "build", "run", "pause", "worker", "demo")),
          new Group(
              "Verify and finish it", List.of("review", "verify", "trace", "finish", "feedback")),
          new Group(
              "Look at a plan",
              List.of("status", "next", "graph", "check", "log", "board", "report")),
          new Group(
              "Change a task",
              List.of(
                  "task show",
                  "task add",
                  "task edit",
                  "task split",
                  "task start",
                  "task done",
                  "task reopen",
                  "task skip",
                  "task block",
                  "task cancel",
                  "task undo")),
          new Group("Share a plan", List.of("task claim", "task release", "merge-driver")),
          new Group("Convert a plan", List.of("import", "export")),
          new Group("Work with GitHub issues", List.of("github push", "github pull")),
          new Group("Answer a waiting flow", List.of("reply", "resume")),
          new Group(
              "Keep rules and lessons",
              List.of(
                  "rules add",
                  "rules list",
                  "rules remove",
                  "lessons list",
                  "lessons search",
                  "lessons add",
                  "lessons remove")),
          new Group(
              "Find and manage skills",
              List.of(
                  "skills find",
                  "skills add",
                  "skills list",
                  "skills remove",
                  "skills scan",
                  "skills new")),
          new Group(
              "Connect your agent",
              List.of(
                  "doctor", "skills install", "mcp", "hook install", "hook remove", "hook run")),
          new Group("Manage worktrees", List.of("worktree list", "worktree clean")));

  record Group(String title, List<String> names) {}

  /**
   * A command with its arguments. If {@code cliCommand} is null, help or the version was requested,
   * and {@code name} is "" or the first word of a family of commands, such as "task".
   */
  record Call(String name, @Nullable CliCommand cliCommand, List<String> arguments) {}

  private CommandTable() {}

  static @Nullable CliCommand create(String name) {
    return switch (name) {
      case "init" -> new InitCommand();
      case "build" -> new BuildCommand();
      case "do" -> new DoCommand();
      case "backlog" -> new BacklogCommand();
      case "change" -> new ChangeCommand();
      case "task split" -> new TaskCommands.Split();
      case "plan" -> new PlanCommand();
      case "worker" -> new WorkerCommand();
      case "run" -> new RunCommand();
      case "review" -> new ReviewCommand();
      case "trace" -> new TraceCommand();
      case "finish" -> new FinishCommand();
      case "feedback" -> new FeedbackCommand();
      case "verify" -> new VerifyCommand();
      case "brainstorm" -> new BrainstormCommand();
      case "critique" -> new CritiqueCommand();
      case "design" -> new DesignCommand();
      case "spec" -> new SpecCommand();
      case "pause" -> new RunCommand.Pause();
      case "board" -> new BoardCommands.Serve();
      case "report" -> new BoardCommands.WriteReport();
      case "task start" -> new TaskCommands.Start();
      case "demo" -> new DemoCommand();
      case "status" -> new StatusCommands.ShowStatus();
      case "next" -> new StatusCommands.Next();
      case "graph" -> new StatusCommands.DrawGraph();
      case "check" -> new StatusCommands.Check();
      case "log" -> new StatusCommands.Log();
      case "task show" -> new TaskCommands.Show();
      case "task add" -> new TaskCommands.Add();
      case "task edit" -> new TaskCommands.Edit();
      case "task done" -> new TaskCommands.Done();
      case "task claim" -> new TaskCommands.Claim();
      case "task release" -> new TaskCommands.Release();
      case "merge-driver" -> new MergeDriverCommand();
      case "task reopen" -> new TaskCommands.Reopen();
      case "task skip" -> new TaskCommands.Skip();
      case "task block" -> new TaskCommands.Block();
      case "task cancel" -> new TaskCommands.Cancel();
      case "task undo" -> new TaskCommands.Undo();
      case "import" -> new ImportExportCommands.Import();
      case "export" -> new ImportExportCommands.Export();
      case "github push" -> new GitHubCommands.Push();
      case "github pull" -> new GitHubCommands.Pull();
      case "reply" -> new FlowCommands.Reply();
      case "resume" -> new FlowCommands.Resume();
      case "completion" -> new CompletionCommand();
      case "doctor" -> new AgentIntegrationCommands.Doctor();
      case "skills install" -> new AgentIntegrationCommands.InstallSkills();
      case "mcp" -> new AgentIntegrationCommands.ServeMcp();
      case "hook install" -> new HookCommands.Install();
      case "hook remove" -> new HookCommands.Remove();
      case "hook run" -> new HookCommands.Run();
      case "worktree list" -> new WorktreeCommands.Listing();
      case "worktree clean" -> new WorktreeCommands.Clean();
      default ->
          switch (name.split(" ", 2)[0]) {
            case "idea" -> IdeaCommands.create(name);

            case "config", "prompts" -> ConfigCommands.create(name);
            case "rules" -> RuleCommands.create(name);
            case "lessons" -> LessonCommands.create(name);
            case "skills" -> SkillCommands.create(name);
            default -> null;
          };
    };
  }

  /** Finds the command in the arguments. Options may come before or after the command's words. */
  static Call find(List<String> arguments) {
    var rest = new ArrayList<>(arguments);
    String name = "";
    for (int i = 0; i < rest.size(); i++) {
      String word = rest.get(i);
      if (word.equals("-C") || word.equals("--plan") || word.equals("--format")) {
        i++;
      } else if (name.isEmpty() && word.equals("help")) {
        rest.remove(i--);
        rest.add("--help");
      } else if (!word.startsWith("-")) {
        String family = name;
        name = (name + " " + rest.remove(i--)).strip();
        CliCommand cliCommand = create(name);
        if (cliCommand != null) {
          return new Call(name, cliCommand, rest);
        }
        if (!isKnown(name)) {
          throw unknownCommandError(
              name, family, i < 0 ? "" : rest.get(i), rest.subList(i + 1, rest.size()));
        }
      }
    }
    if (rest.contains("--help") || rest.contains("-h") || rest.contains("--version")) {
      return new Call(name, null, rest);
    }
    if (name.isEmpty()) {
      return new Call(name, new StatusCommands.ShowProject(), rest);
    }
    String family = name + " ";
    throw new InputException(
        ErrorCode.USAGE,
        "`" + name + "` needs a subcommand",
        "use one of: "
            + String.join(
                ", ", names().stream().filter(known -> known.startsWith(family)).toList()));
  }

  static List<String> names() {
    return GROUPS.stream().flatMap(group -> group.names.stream()).toList();
  }

  /** Whether the name is a command, or the first word of a family of commands. */
  private static boolean isKnown(String name) {
    for (Group group : GROUPS) {
      for (String known : group.names) {
        if (known.equals(name) || known.startsWith(name + " ")) {
          return true;
        }
      }
    }
    return false;
  }

  /**
   * Creates the error for an unknown command. If an option comes {@code before} the unknown word
   * and a real command comes {@code after} it, the word was probably that option's value.
   */
  private static InputException unknownCommandError(
      String name, String family, String before, List<String> after) {
    boolean isValue =
        before.matches("-[^=]+")
            && after.stream().anyMatch(word -> isKnown((family + " " + word).strip()));
    return new InputException(
        ErrorCode.USAGE,
        "there is no command `" + name + "`",
        isValue
            ? "if it is the value of " + before + ", put both after the command"
            : suggestCommand(name)
                .map(meant -> "did you mean `tenon " + meant + "`?")
                .orElse("see `tenon help --all`"));
  }

  /** Suggests a command for a typing error, or for a word that other tools use. */
  private static Optional<String> suggestCommand(String name) {
    return switch (name) {
      case "version" -> Optional.of("--version");
      case "list", "ls", "tasks", "task list" -> Optional.of("status");
      case "done" -> Optional.of("task done");
      case "plans" -> Optional.of("status --all");
      case "ideas" -> Optional.of("idea list");
      default ->
          Strings.closest(name, names(), 2)
              .or(
                  () ->
                      Strings.closest(
                              name, names().stream().map(known -> known.split(" ")[0]).toList(), 2)
                          .map(family -> family + " --help"));
    };
  }
}
