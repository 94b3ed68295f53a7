package dev.tenon.detect;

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
final class BuildUnit {
  final ProjectFolder folder;
  final String family;
  final String tool;
  final Map<CommandPurpose, String> commands = new EnumMap<>(CommandPurpose.class);
  final Set<String> dependencies = new TreeSet<>();
  String description = "";

  /** The purposes whose command CI runs too. */
  final Set<CommandPurpose> fromCi = EnumSet.noneOf(CommandPurpose.class);

  /** The purposes that need no command, because another one does the job or CI does without. */
  final Set<CommandPurpose> needless = EnumSet.noneOf(CommandPurpose.class);

  /** Tells, by their paths from the root, the parts below that this one's commands reach too. */
  Predicate<String> members = path -> false;

  BuildUnit(ProjectFolder folder, String family, String tool) {
    this.folder = folder;
    this.family = family;
    this.tool = tool;
  }

  /** The first command for a purpose stands. */
  BuildUnit offer(CommandPurpose purpose, String command) {
    commands.putIfAbsent(purpose, command);
    return this;
  }

  BuildUnit offerIf(boolean fits, CommandPurpose purpose, String command) {
    return fits ? offer(purpose, command) : this;
  }

  BuildUnit offer(CommandPurpose purpose, Optional<String> command) {
    return command.map(text -> offer(purpose, text)).orElse(this);
  }

  /**
   * What CI runs replaces what the manifest suggests. A second such command is added to the first.
   */
  BuildUnit offerFromCi(CommandPurpose purpose, Optional<String> command) {
    command.ifPresent(
        text ->
            commands.put(
                purpose, fromCi.add(purpose) ? text : commands.get(purpose) + " && " + text));
    return this;
  }

  /** Leaves these purposes without a command, also from a member or a Makefile. */
  BuildUnit without(CommandPurpose... purposes) {
    for (CommandPurpose purpose : purposes) {
      commands.remove(purpose);
      needless.add(purpose);
    }
    return this;
  }

  BuildUnit needs(Collection<String> names) {
    names.forEach(name -> dependencies.add(name.toLowerCase(Locale.ROOT)));
    return this;
  }

  boolean uses(String... names) {
    return Stream.of(names).anyMatch(dependencies::contains);
  }

  BuildUnit reachingAllBelow(boolean does) {
    members = path -> does;
    return this;
  }

  boolean liesIn(ProjectFolder other) {
    return folder.upwards().anyMatch(other::equals);
  }

  boolean leads(BuildUnit other) {
    return family.equals(other.family)
        && !folder.equals(other.folder)
        && other.liesIn(folder)
        && members.test(other.folder.path());
  }
}
