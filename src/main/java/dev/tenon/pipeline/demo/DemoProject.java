package dev.tenon.pipeline.demo;

import dev.tenon.agent.AgentFlags;
import dev.tenon.flow.AnswerMode;
import dev.tenon.git.Git;
import dev.tenon.pipeline.build.BuildWorkflow;
import dev.tenon.planning.plan.PlanOptions;
import dev.tenon.planning.plan.PlanRequest;
import dev.tenon.project.Project;
import dev.tenon.run.RunCommandArguments;
import dev.tenon.run.context.RunOptions;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;
import dev.tenon.workflow.Report;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The sample project of {@code tenon demo}. It has its own git repository, and a script that
 * replays a recorded agent to build a feature.
 */
public record DemoProject(Project project) {
  public static final String NOTICE =
      """
      The agent in this demo is a script that replays recorded answers, so no model is
      called. The worktrees, tests and commits are real. The agent makes three mistakes
      that real agents make, and reports success each time. Watch Tenon catch them.\
      """;
  private static final String REQUEST = "Add commands to compare and to bump semantic versions";
  private static final String RECORDING = "tenon-demo";

  /**
   * Creates the project in {@code folder}, which must be new or empty. If the folder is null, a
   * temporary one is used.
   */
  public static DemoProject create(EnvironmentVariables environment, @Nullable Path folder) {
    if (folder != null
        && Files.exists(folder)
        && (!Files.isDirectory(folder) || !FileOperations.list(folder).isEmpty())) {
      throw new InputException(
          ErrorCode.NOT_EMPTY,
          folder + " is not an empty folder",
          "name a new folder, or leave out the name to use a temporary folder");
    }
    Path root =
        FileOperations.realPath(
            folder != null
                ? FileOperations.createFolder(folder)
                : FileOperations.unchecked(
                    () ->
                        Files.createTempDirectory(
                            FileOperations.createFolder(
                                Path.of(
                                    environment
                                        .get("TMPDIR")
                                        .orElse(System.getProperty("java.io.tmpdir")))),
                            "tenon-demo-")));
    Git.from(environment, root).run("init", "-q", "--template=");
    unpack("demo/project.txt", root);
    unpack("demo/recording.txt", root.resolve(".git").resolve(RECORDING));
    // Hide the user's configuration, because it could assign a real agent to a role.
    Project project =
        Project.find(environment.with("XDG_CONFIG_HOME", root.resolve(".git").toString()), root);
    Git git = project.repository().git();
    // The demo must not depend on the user's name, hooks, signing key or ignore rules.
    Map.of(
            "user.name",
            "Tenon demo",
            "user.email",
            "demo@localhost",
            "commit.gpgSign",
            "false",
            "core.hooksPath",
            ".git/hooks",
            "core.excludesFile",
            ".git/info/exclude",
            "core.autocrlf",
            "false")
        .forEach((name, value) -> git.run("config", name, value));
    git.run("add", "-A");
    git.run("commit", "-q", "-m", "chore: start the semver tool");
    return new DemoProject(project);
  }

  public BuildWorkflow.Input input() {
    return new BuildWorkflow.Input(
        new PlanRequest(REQUEST, List.of(), null, null, PlanOptions.ofDepth(null), false),
        RunOptions.DEFAULT,
        RunCommandArguments.Place.HERE,
        false,
        false,
        /* cluster= */ null,
        null);
  }

  public AnswerMode answerMode() {
    return new AnswerMode(
        true,
        false,
        AgentFlags.ofCommand(
            "sh "
                + SafeNames.shellQuote(
                    FileOperations.withForwardSlashes(
                        project.root().resolve(".git/" + RECORDING + "/replay.sh")))));
  }

  public String introduction() {
    return NOTICE
        + "\n\n$ cd "
        + SafeNames.shellQuote(project.root().toString())
        + "\n$ tenon build \""
        + REQUEST
        + "\" --yes \\\n    --agent-command 'sh .git/"
        + RECORDING
        + "/replay.sh'\n";
  }

  /** Wraps the build's report with the folder and git log where the user can see the result. */
  public Report report(Report build) {
    String log =
        project.repository().git().run("log", "--no-show-signature", "--format=%h %s").text();
    return new DemoReport(build, project.root(), log);
  }

  /**
   * Writes the files of a bundle into the folder. A bundle is a text resource in which each file
   * follows a line {@code ==> PATH <==}.
   */
  private static void unpack(String bundle, Path folder) {
    for (String part : FileOperations.readResource(bundle).split("(?m)^==> ")) {
      int end = part.indexOf(" <==\n");
      if (end > 0) {
        FileOperations.write(
            folder.resolve(part.substring(0, end)), part.substring(end + " <==\n".length()));
      }
    }
  }
}
