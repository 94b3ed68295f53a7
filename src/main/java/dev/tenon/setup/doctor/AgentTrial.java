package dev.tenon.setup.doctor;

import dev.tenon.agent.Agent;
import dev.tenon.agent.AgentDispatcher;
import dev.tenon.agent.TokenUsage;
import dev.tenon.agent.TrustedAgentFileCopier;
import dev.tenon.check.sandbox.ProjectSandbox;
import dev.tenon.git.Git;
import dev.tenon.project.Project;
import dev.tenon.project.PromptRenderer;
import dev.tenon.project.config.AgentRole;
import dev.tenon.project.config.Config;
import dev.tenon.setup.doctor.DoctorReport.Finding;
import dev.tenon.setup.doctor.DoctorReport.Level;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Json;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import dev.tenon.text.ShellCommandSplitter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Makes one small call of an agent in a scratch folder, and judges it by what happened there and
 * not by what the agent says.
 */
record AgentTrial(Project project, AgentDispatcher agents, InterruptFlag interruption) {
  private static final Duration TIME_LIMIT = Duration.ofMinutes(5);
  private static final Pattern FLAT_OBJECT = Pattern.compile("\\{[^{}]*}");

  Agent.Access access() {
    return agents.selector().canEdit(AgentRole.DEFAULT) ? Agent.Access.WORK : Agent.Access.READ;
  }

  AgentTrialReport.Result run() {
    Path folder = project.privateFolder().resolve("doctor");
    FileOperations.delete(folder);
    // The guard makes Ctrl-C wait until the folder is removed.
    return interruption.guard(
        () -> {
          try {
            return runIn(FileOperations.createFolder(folder));
          } finally {
            FileOperations.delete(folder);
          }
        });
  }

  private AgentTrialReport.Result runIn(Path folder) {
    Git git = Git.from(project.environment(), folder);
    git.run("init", "-q");
    FileOperations.write(folder.resolve("note.txt"), "PLACEHOLDER\n");
    // A model cannot work out a hash, so the right one shows that the command really ran.
    FileOperations.write(folder.resolve("seed"), Hashes.random(16));
    FileOperations.write(folder.resolve("probe.sh"), "git hash-object seed > hash.txt\n");
    String hash = git.run("hash-object", "seed").text();
    Config config = project.config();
    agents
        .selector()
        .candidateCommands(AgentRole.DEFAULT, access())
        .forEach(words -> TrustedAgentFileCopier.provideScript(project, words, folder));
    TrustedAgentFileCopier.provideScript(
        project, ShellCommandSplitter.words(config.wrap()), folder);

    boolean works = access() == Agent.Access.WORK;
    String word = Hashes.random(8);
    String prompt =
        new PromptRenderer(project).render("doctor", Map.of("word", word, "edits", works));
    Agent.Reply reply;
    try {
      reply =
          agents.call(
              new Agent.Call(
                  AgentRole.DEFAULT,
                  access(),
                  0,
                  prompt,
                  folder,
                  Map.of("TENON_TASK", "doctor", "TENON_ATTEMPT", "1"),
                  null,
                  ProjectSandbox.shell(
                      project,
                      config,
                      interruption,
                      Collections.min(List.of(TIME_LIMIT, config.timeout()))),
                  activity -> {}));
    } catch (StopException stop) {
      interruption.throwIfRequested();
      return AgentTrialReport.Result.noAnswer(
          String.valueOf(stop.getMessage()), stop.remedy(), TokenUsage.UNKNOWN);
    }

    boolean edited = contentOf(folder.resolve("note.txt")).equals(word);
    boolean ran = contentOf(folder.resolve("hash.txt")).equals(hash);
    boolean answeredInJson =
        FLAT_OBJECT
            .matcher(reply.text())
            .results()
            .flatMap(found -> Json.parse(found.group()).stream())
            .anyMatch(object -> object.string("word").equals(word));
    if (!reply.failure().isEmpty() && !edited && !ran) {
      return AgentTrialReport.Result.noAnswer(
          ("the agent gave no answer (" + reply.failure() + "). " + excerpt(reply.output()))
              .strip(),
          "start the agent yourself, to check that it runs and is logged in",
          reply.usage());
    }
    String permissions = "check whether the agent's own settings forbid that";
    return new AgentTrialReport.Result(
        List.of(
            new Finding("login", Level.OK, "the agent responded", ""),
            works
                ? finding(
                    "edit",
                    edited,
                    "it edited a file",
                    "it did not edit the file as asked",
                    permissions)
                : apiCannot("edit"),
            works
                ? finding(
                    "command", ran, "it ran a command", "it did not run the command", permissions)
                : apiCannot("command"),
            finding(
                "json",
                answeredInJson && reply.failure().isEmpty(),
                "it answered in JSON",
                reply.failure().isEmpty()
                    ? "its reply was not the JSON that was asked for: " + excerpt(reply.text())
                    : "it failed before it had answered (" + reply.failure() + ")",
                "try another model; a command must print the reply and exit 0")),
        reply.usage());
  }

  private static Finding finding(
      String subject, boolean passed, String good, String bad, String remedy) {
    return passed
        ? new Finding(subject, Level.OK, good, "")
        : new Finding(subject, Level.ERROR, bad, remedy);
  }

  private static Finding apiCannot(String subject) {
    return new Finding(subject, Level.ABSENT, "not tried, because a model API has no tools", "");
  }

  private static String contentOf(Path file) {
    return FileOperations.tail(file, 1000).strip();
  }

  private static String excerpt(String text) {
    return Strings.tail(Strings.oneLine(text), 300);
  }
}
