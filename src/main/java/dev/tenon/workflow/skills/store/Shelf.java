package dev.tenon.workflow.skills.store;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.stream.Collectors.toSet;

import dev.tenon.agent.Client;
import dev.tenon.os.Disk;
import dev.tenon.project.Project;
import dev.tenon.workflow.skills.content.Kind;
import dev.tenon.workflow.skills.content.Member;
import dev.tenon.workflow.skills.content.Tree;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The skills and agent definitions that a project has. */
public record Shelf(Project project) {
  private static final List<String> FOLDERS =
      Client.ALL.stream()
          .flatMap(
              client -> Stream.of(client.folder(), client.definition("").replaceFirst("/.*", "")))
          .distinct()
          .toList();

  /** How the copies on disk compare with what was installed. */
  public enum State {
    UNCHANGED,
    MISSING,
    CHANGED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** A skill's folder or an agent's file, whoever put it there. */
  public record Present(Kind kind, String name, Path path) {}

  public List<Receipt> receipts() {
    return Disk.list(project.file("skills")).stream()
        .flatMap(file -> Receipt.read(project, file).stream())
        .toList();
  }

  Optional<Receipt> receipt(Kind kind, String name) {
    return Receipt.read(project, Receipt.file(project, kind, name));
  }

  public List<Present> present() {
    return below(project.root());
  }

  /** Whether the project or the user's home has one of this name. */
  public Predicate<String> names() {
    Set<String> names =
        Stream.concat(present().stream(), below(project.environment().home()).stream())
            .map(each -> each.name.toLowerCase(Locale.ROOT))
            .collect(toSet());
    return name -> names.contains(name.toLowerCase(Locale.ROOT));
  }

  private static List<Present> below(Path base) {
    var found = new ArrayList<Present>();
    for (String folder : FOLDERS) {
      Disk.list(base.resolve(folder + "/skills")).stream()
          .filter(skill -> Files.exists(skill.resolve("SKILL.md")))
          .forEach(
              skill ->
                  found.add(new Present(Kind.SKILL, String.valueOf(skill.getFileName()), skill)));
      Disk.list(base.resolve(folder + "/agents")).stream()
          .filter(file -> String.valueOf(file.getFileName()).matches("(?!README).+\\.(?:md|toml)"))
          .forEach(
              file ->
                  found.add(
                      new Present(
                          Kind.AGENT,
                          String.valueOf(file.getFileName())
                              .replaceFirst("(?:\\.agent)?\\.\\w+$", ""),
                          file)));
    }
    return found;
  }

  public State state(Receipt receipt) {
    return receipt.copies().keySet().stream()
        .map(place -> state(receipt, place))
        .max(Comparator.naturalOrder())
        .orElse(State.MISSING);
  }

  State state(Receipt receipt, String place) {
    return hash(place)
        .map(hash -> hash.equals(receipt.copies().get(place)) ? State.UNCHANGED : State.CHANGED)
        .orElse(State.MISSING);
  }

  /** The hash of what lies there; empty if nothing does. */
  Optional<String> hash(String place) {
    Path path = project.root().resolve(place);
    return Files.exists(path, NOFOLLOW_LINKS)
        ? Optional.of(Member.hash(Tree.walk(path, "")))
        : Optional.empty();
  }
}
