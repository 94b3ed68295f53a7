package dev.tenon.detect;

import dev.tenon.detect.TechnologyCatalog.Technology;
import dev.tenon.system.StoredAs;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a project's files say of it.
 *
 * @param technologies languages come first, the most used one first
 * @param units the folders of the product that are built, outermost first
 * @param sideProjects the folders that are no part of the product, such as a documentation site
 * @param notes what could not be read, and which scripts are no gates
 */
public record DetectedProject(
    String description,
    List<Technology> technologies,
    List<Unit> units,
    List<String> sideProjects,
    List<Command> commands,
    List<String> notes) {
  /** A folder and its build tool. The root's path is "". */
  public record Unit(String folder, String tool) {}

  /**
   * A shell command to give in the project's root.
   *
   * @param sideProject the folder that it is for; null if it is for the product
   */
  @StoredAs("Command")
  public record Command(CommandPurpose purpose, String text, @Nullable String sideProject) {
    public String label() {
      return sideProject == null ? purpose.label() : "For " + sideProject + "/";
    }

    /** The files that it is limited to as a gate; none if every task must pass it. */
    public List<String> paths() {
      return sideProject == null ? List.of() : List.of(sideProject + "/**");
    }
  }

  public boolean hasCode() {
    return !units.isEmpty() || !named(TechnologyCatalog.Kind.LANGUAGE).isEmpty();
  }

  public List<String> named(TechnologyCatalog.Kind kind) {
    return technologies.stream().filter(each -> each.kind() == kind).map(Technology::name).toList();
  }

  /** Names by what they are, such as "Database". */
  public Map<String, List<String>> stack() {
    var stack = new LinkedHashMap<String, List<String>>();
    technologies.forEach(
        each ->
            stack
                .computeIfAbsent(each.kind().label(), label -> new ArrayList<>())
                .add(each.name()));
    if (!units.isEmpty()) {
      stack.put("Built with", units.stream().map(Unit::tool).distinct().toList());
    }
    return stack;
  }

  /** The quick ones first. */
  public List<String> gates() {
    return commands.stream()
        .filter(command -> command.purpose.isGate())
        .map(Command::text)
        .toList();
  }

  /** All set-up commands as one. */
  public Optional<String> setup() {
    List<String> all = texts(CommandPurpose.SETUP);
    return all.stream()
        .map(text -> all.size() > 1 && text.startsWith("cd ") ? "(" + text + ")" : text)
        .reduce((one, next) -> one + " && " + next);
  }

  /** Of several, the one that a browser would be pointed at. */
  public Optional<String> server() {
    List<String> all = texts(CommandPurpose.SERVE);
    return all.stream()
        .filter(text -> !text.startsWith("cd "))
        .findFirst()
        .or(
            () ->
                all.stream()
                    .filter(
                        Pattern.compile("^cd [^&]*\\b(?:frontend|web|client|ui|site)\\b")
                            .asPredicate())
                    .findFirst())
        .or(() -> all.stream().findFirst());
  }

  private List<String> texts(CommandPurpose purpose) {
    return commands.stream()
        .filter(command -> command.purpose == purpose)
        .map(Command::text)
        .toList();
  }
}
