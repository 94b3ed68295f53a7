package dev.tenon.workflow.setup;

import dev.tenon.os.Disk;
import dev.tenon.os.Hash;
import dev.tenon.os.InputException;
import dev.tenon.os.Json;
import dev.tenon.project.Project;
import dev.tenon.project.Prompts;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Page.Tone;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.catalog.Step;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes a small skill for each step, where coding agents look for them. */
public record Skills(Map<String, Fate> files, List<String> notes) implements Report {
  // These two folders reach all six agents.
  private static final Map<String, String> FOLDERS =
      new TreeMap<>(
          Map.of(
              "claude",
              ".claude",
              "codex",
              ".agents",
              "gemini",
              ".agents",
              "opencode",
              ".agents",
              "cursor",
              ".agents",
              "copilot",
              ".agents"));
  private static final Pattern STAMP = Pattern.compile("metadata:\\n  tenon: \"([0-9a-f]+)\"\\n");

  /** What became of a file. */
  enum Fate {
    WRITTEN,
    UNCHANGED,
    KEPT
  }

  /**
   * Installs for the named agents, or for all. A skill that the user has edited stays unless
   * forced.
   */
  public static Skills install(
      Project project, List<String> agents, boolean forUser, boolean force) {
    agents.stream()
        .filter(agent -> !FOLDERS.containsKey(agent))
        .findFirst()
        .ifPresent(
            unknown -> {
              throw new InputException(
                  "unknown-agent",
                  "Tenon does not know where " + unknown + " looks for skills",
                  "use one of " + String.join(", ", FOLDERS.keySet()));
            });
    Path base = forUser ? project.environment().home() : project.root();
    var files = new LinkedHashMap<String, Fate>();
    for (String folder :
        FOLDERS.entrySet().stream()
            .filter(known -> agents.isEmpty() || agents.contains(known.getKey()))
            .map(Map.Entry::getValue)
            .distinct()
            .toList()) {
      for (Step step : Step.ALL) {
        Path file =
            project.writable(
                base.resolve(folder).resolve("skills/tenon-" + step.name() + "/SKILL.md"));
        files.put(project.shown(file), write(file, text(project, step), force));
      }
    }
    return new Skills(
        files,
        project.environment().program("tenon").isPresent()
            ? List.of()
            : List.of("The skills call `tenon`, which is not on your PATH yet."));
  }

  /** The stamp is a digest of the rest, by which a later install knows its own unedited file. */
  private static String text(Project project, Step step) {
    String text =
        new Prompts(project)
            .render(
                "skill",
                Map.of(
                    "step",
                    step.name(),
                    "description",
                    step.description(),
                    "arguments",
                    step.arguments(),
                    "settled",
                    step.settled()));
    return text.replaceFirst("\n---\n", "\nmetadata:\n  tenon: \"" + digest(text) + "\"\n---\n");
  }

  private static Fate write(Path file, String text, boolean force) {
    Optional<String> present = Disk.read(file).map(stored -> stored.replace("\r\n", "\n"));
    if (present.equals(Optional.of(text))) {
      return Fate.UNCHANGED;
    }
    if (!force && present.isPresent() && !isUnedited(present.get())) {
      return Fate.KEPT;
    }
    Disk.write(file, text);
    return Fate.WRITTEN;
  }

  private static boolean isUnedited(String text) {
    Matcher stamp = STAMP.matcher(text);
    return stamp.find() && stamp.group(1).equals(digest(stamp.replaceFirst("")));
  }

  private static String digest(String text) {
    return Hash.of(text).substring(0, 12);
  }

  @Override
  public Json json() {
    var json = new Json().put("ok", true).put("notes", notes);
    for (Fate fate : Fate.values()) {
      json.put(
          fate.name().toLowerCase(Locale.ROOT),
          files.keySet().stream().filter(file -> files.get(file) == fate).toList());
    }
    return json;
  }

  @Override
  public void describe(Page page) {
    files.forEach(
        (file, fate) ->
            page.add(
                    fate == Fate.KEPT ? Tone.WARNING : Tone.PLAIN,
                    Page.padded(fate.name().toLowerCase(Locale.ROOT), 10))
                .line(
                    file + (fate == Fate.KEPT ? " has edits of yours; --force replaces it" : "")));
    notes.forEach(note -> page.line(Tone.WARNING, note));
    page.line("Now ask your agent to build something with Tenon.");
  }
}
