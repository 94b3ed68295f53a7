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
 * The technologies, build tools and commands that were found in a project's files.
 *
 * @param technologies the languages, most used first, followed by the other technologies
 * @param units the product's folders that have a build, outermost first
 * @param sideProjects the folders that are not part of the product, such as a documentation site
 * @param notes messages for the user about unreadable files and scripts that cannot be gates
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
   * A shell command that is run in the project's root.
   *
   * @param sideProject the folder of the side project that the command is for, or null if it is for
   *     the product
   */
  @StoredAs("Command")
  public record Command(DetectedCommandPurpose purpose, String text, @Nullable String sideProject) {
    public String label() {
      return sideProject == null ? purpose.label() : "For " + sideProject + "/";
    }

    /**
     * Returns the globs that limit this gate to tasks that change matching files. The list is empty
     * if every task must pass the gate.
     */
    public List<String> paths() {
      return sideProject == null ? List.of() : List.of(sideProject + "/**");
    }
  }

  public boolean hasCode() {
    return !units.isEmpty() || !technologyNames(TechnologyCatalog.Kind.LANGUAGE).isEmpty();
  }

  public List<String> technologyNames(TechnologyCatalog.Kind kind) {
    return technologies.stream().filter(each -> each.kind() == kind).map(Technology::name).toList();
  }

  /**
   * Returns the names of the technologies and build tools, grouped by labels such as "Database".
   */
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

  /**
   * Returns the commands that can be gates. The product's come first, with quick checks before
   * tests.
   */
  public List<String> gates() {
    return commands.stream()
        .filter(command -> command.purpose.isGate())
        .map(Command::text)
        .toList();
  }

  /** Returns all set-up commands joined into one shell command. */
  public Optional<String> setupCommand() {
    List<String> all = commandsFor(DetectedCommandPurpose.SETUP);
    return all.stream()
        .map(text -> all.size() > 1 && text.startsWith("cd ") ? "(" + text + ")" : text)
        .reduce((one, next) -> one + " && " + next);
  }

  /**
   * Returns the command that starts the dev server. If there are several, it prefers the one in the
   * root, and then a front end's.
   */
  public Optional<String> serverCommand() {
    List<String> all = commandsFor(DetectedCommandPurpose.SERVE);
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

  private List<String> commandsFor(DetectedCommandPurpose purpose) {
    return commands.stream()
        .filter(command -> command.purpose == purpose)
        .map(Command::text)
        .toList();
  }
}
