package dev.tenon.workflow.detect;

import java.util.Collection;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A folder that one tool builds, as its ecosystem describes it. */
final class Part {
  final Folder folder;
  final String family;
  final String tool;
  final Map<Purpose, String> commands = new EnumMap<>(Purpose.class);
  final Set<String> dependencies = new TreeSet<>();
  String description = "";

  /** The purposes whose command CI runs too. */
  final Set<Purpose> fromCi = EnumSet.noneOf(Purpose.class);

  /** The purposes that need no command, because another one does the job or CI does without. */
  final Set<Purpose> needless = EnumSet.noneOf(Purpose.class);

  /** Tells, by their paths from the root, the parts below that this one's commands reach too. */
  Predicate<String> members = path -> false;

  Part(Folder folder, String family, String tool) {
    this.folder = folder;
    this.family = family;
    this.tool = tool;
  }

  /** The first command for a purpose stands. */
  Part offer(Purpose purpose, String command) {
    commands.putIfAbsent(purpose, command);
    return this;
  }

  Part offerIf(boolean fits, Purpose purpose, String command) {
    return fits ? offer(purpose, command) : this;
  }

  Part offer(Purpose purpose, Optional<String> command) {
    return command.map(text -> offer(purpose, text)).orElse(this);
  }

  /**
   * What CI runs replaces what the manifest suggests. A second such command is added to the first.
   */
  Part offerFromCi(Purpose purpose, Optional<String> command) {
    command.ifPresent(
        text ->
            commands.put(
                purpose, fromCi.add(purpose) ? text : commands.get(purpose) + " && " + text));
    return this;
  }

  /** Leaves these purposes without a command, also from a member or a Makefile. */
  Part without(Purpose... purposes) {
    for (Purpose purpose : purposes) {
      commands.remove(purpose);
      needless.add(purpose);
    }
    return this;
  }

  Part needs(Collection<String> names) {
    names.forEach(name -> dependencies.add(name.toLowerCase(Locale.ROOT)));
    return this;
  }

  boolean uses(String... names) {
    return Stream.of(names).anyMatch(dependencies::contains);
  }

  Part reachingAllBelow(boolean does) {
    members = path -> does;
    return this;
  }

  boolean liesIn(Folder other) {
    return folder.upwards().anyMatch(other::equals);
  }

  boolean leads(Part other) {
    return family.equals(other.family)
        && !folder.equals(other.folder)
        && other.liesIn(folder)
        && members.test(other.folder.path());
  }
}
