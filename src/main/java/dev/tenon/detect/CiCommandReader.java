package dev.tenon.detect;

import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import dev.tenon.text.Yaml;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads the commands that a project's CI runs for each change, from the files of GitHub Actions and
 * GitLab CI.
 */
final class CiCommandReader {
  private static final String GITLAB = ".gitlab-ci.yml";
  private static final int LONGEST_COMMAND = 400;
  // Finds conditions, loops and here-documents. If a script has any of these, reading it does not
  // show which of its lines run.
  private static final Pattern CONTROL_FLOW =
      Pattern.compile("(?m)^\\h*(?:if|for|while|until|case)\\s|<<");
  private static final Pattern OTHER_SYSTEM = Pattern.compile("(?i)windows|macos");
  private static final Pattern ONLY_ON_OTHER_SYSTEM =
      Pattern.compile("(?i)(?:==|(?<!!)(?:startsWith|contains)\\([^,]*,)\\s*'(?:windows|macos)");
  private static final Pattern OPTION_WITH_VARIABLE =
      Pattern.compile(" (?:-D ?|--)[\\w.-]+=\\S*\\$\\S*");
  private static final Pattern NEEDS_CI = Pattern.compile("[$`|<>;&]");

  /** A command, and the folder that it runs in. */
  private record CiCommand(String folder, String text) {}

  private final List<CiCommand> commands = new ArrayList<>();
  private final StringBuilder allStepText = new StringBuilder();

  CiCommandReader(ProjectTree tree) {
    var onPush = new ArrayList<Runnable>();
    boolean checksPullRequests = false;
    for (String file :
        new BuildDetectionFolder(tree, "").find("\\.github/workflows/[^/]+\\.ya?ml").toList()) {
      try {
        Yaml workflow = Yaml.parse(tree.text(file), file, 1);
        Collection<String> events =
            workflow.isSection("on") ? workflow.section("on").keys() : workflow.strings("on");
        if (!Collections.disjoint(events, List.of("pull_request", "merge_group"))) {
          int before = commands.size();
          readGitHub(workflow);
          checksPullRequests |= commands.size() > before;
        } else if (events.contains("workflow_call")
            || (events.contains("push") && !isForTags(workflow))) {
          onPush.add(() -> read(tree, () -> readGitHub(workflow)));
        }
      } catch (InputException unreadable) {
        noteUnreadable(tree, unreadable);
      }
    }
    // Workflows that run only after a push mostly make releases, so they are read only if no
    // workflow checks pull requests.
    if (!checksPullRequests) {
      onPush.forEach(Runnable::run);
    }
    read(tree, () -> readGitLab(Yaml.parse(tree.text(GITLAB), GITLAB, 1)));
  }

  /**
   * Returns the commands that CI runs in a folder, in CI's order. Commands that need CI's variables
   * are left out.
   */
  Stream<String> commandsIn(String folder) {
    return commands.stream()
        .filter(command -> command.folder.equals(folder))
        .map(CiCommand::text)
        .distinct();
  }

  /**
   * Whether any CI step matches the pattern, including actions and steps that Tenon could not run.
   */
  boolean mentions(Pattern words) {
    return words.matcher(allStepText).find();
  }

  private static void read(ProjectTree tree, Runnable reader) {
    try {
      reader.run();
    } catch (InputException unreadable) {
      noteUnreadable(tree, unreadable);
    }
  }

  private static void noteUnreadable(ProjectTree tree, InputException unreadable) {
    tree.addNote(unreadable.getMessage() + ". The gates may therefore differ from what CI runs.");
  }

  private static boolean isForTags(Yaml workflow) {
    if (!workflow.isSection("on") || !workflow.section("on").isSection("push")) {
      return false;
    }
    Yaml push = workflow.section("on").section("push");
    return push.has("tags") && !push.has("branches");
  }

  private void readGitHub(Yaml workflow) {
    Yaml jobs = workflow.section("jobs");
    for (String name : jobs.keys()) {
      Yaml job = jobs.section(name);
      boolean elsewhere =
          !job.isSection("runs-on")
              && job.strings("runs-on").stream()
                  .anyMatch(runner -> !runner.contains("$") && OTHER_SYSTEM.matcher(runner).find());
      if (elsewhere || !mustPass(job) || job.has("environment")) {
        continue;
      }
      allStepText.append(job.string("uses").orElse("")).append('\n');
      String folder = defaultFolder(job).or(() -> defaultFolder(workflow)).orElse("");
      for (Optional<Yaml> item : job.items("steps", text -> Optional.<Yaml>empty(), Optional::of)) {
        item.filter(CiCommandReader::mustPass)
            .ifPresent(
                step -> {
                  allStepText.append(step.string("uses").orElse("")).append('\n');
                  readScript(
                      step.string("working-directory").orElse(folder),
                      step.string("run").orElse(""));
                });
      }
    }
  }

  private static Optional<String> defaultFolder(Yaml holder) {
    return holder.section("defaults").section("run").string("working-directory");
  }

  private static boolean mustPass(Yaml jobOrStep) {
    return !jobOrStep.string("continue-on-error").orElse("").equals("true")
        && !jobOrStep
            .string("if")
            .orElse("")
            .matches("[${ ]*github\\.event_name != 'pull_request'[} ]*")
        && !ONLY_ON_OTHER_SYSTEM.matcher(jobOrStep.string("if").orElse("")).find();
  }

  private void readGitLab(Yaml pipeline) {
    for (String name : pipeline.keys()) {
      if (name.startsWith(".") || !pipeline.isSection(name)) {
        continue;
      }
      Yaml job = pipeline.section(name);
      boolean mayFail =
          !job.isSection("allow_failure") && job.string("allow_failure").orElse("").equals("true");
      if (job.has("script")
          && !mayFail
          && !job.has("environment")
          && !job.string("when").orElse("").equals("manual")) {
        readScript(
            "",
            String.join("\n", job.strings("before_script"))
                + "\n"
                + String.join("\n", job.strings("script")));
      }
    }
  }

  private void readScript(String start, String script) {
    allStepText.append(script).append('\n');
    if (CONTROL_FLOW.matcher(script).find()) {
      return;
    }
    String folder = resolve("", start);
    String plain =
        script
            .replace("\\\n", " ")
            .replaceAll("\\$\\{\\{.*?}}", "\\$")
            .replaceAll("(?m)(?:^|\\h)#.*", "");
    for (String line : plain.split("\n|&&", -1)) {
      String command = OPTION_WITH_VARIABLE.matcher(Strings.oneLine(line)).replaceAll("");
      if (command.startsWith("cd ")) {
        folder = resolve(folder, command.substring(3).replaceAll("[\"']", ""));
      } else if (!command.isEmpty() && command.length() <= LONGEST_COMMAND) {
        command = command.replaceFirst("^(?:\\w+=\\S* )+", "");
        if (!NEEDS_CI.matcher(command).find()) {
          commands.add(new CiCommand(folder, command));
        }
      }
    }
  }

  /**
   * Resolves a path against a folder. If the path leaves the project or contains a variable, the
   * result matches the folder of no build unit.
   */
  private static String resolve(String folder, String path) {
    var names = new ArrayDeque<String>();
    for (String name : (path.startsWith("/") ? "$" : folder + "/" + path).split("/", -1)) {
      if (name.equals("..") && !names.isEmpty() && !names.getLast().equals("..")) {
        names.removeLast();
      } else if (!name.isEmpty() && !name.equals(".")) {
        names.add(name);
      }
    }
    return String.join("/", names);
  }
}
