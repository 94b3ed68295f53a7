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

/**
 * A folder that one build tool builds, with its dependencies and the commands that its {@link
 * BuildDetector} suggests for it.
 */
final class BuildUnit {
  final BuildDetectionFolder folder;
  final String family;
  final String tool;
  final Map<DetectedCommandPurpose, String> commands = new EnumMap<>(DetectedCommandPurpose.class);
  final Set<String> dependencies = new TreeSet<>();
  String description = "";

  /** The purposes whose command was taken from the project's CI. */
  final Set<DetectedCommandPurpose> fromCi = EnumSet.noneOf(DetectedCommandPurpose.class);

  /**
   * The purposes that need no command, because another command covers them or CI leaves them out.
   */
  final Set<DetectedCommandPurpose> skippedPurposes = EnumSet.noneOf(DetectedCommandPurpose.class);

  /**
   * Tests whether this unit's commands also cover the unit in a subfolder, given the subfolder's
   * path from the project root.
   */
  Predicate<String> coversFolder = path -> false;

  BuildUnit(BuildDetectionFolder folder, String family, String tool) {
    this.folder = folder;
    this.family = family;
    this.tool = tool;
  }

  /** Suggests a command for a purpose. It is ignored if the purpose already has a command. */
  BuildUnit offer(DetectedCommandPurpose purpose, String command) {
    commands.putIfAbsent(purpose, command);
    return this;
  }

  BuildUnit offerIf(boolean applies, DetectedCommandPurpose purpose, String command) {
    return applies ? offer(purpose, command) : this;
  }

  BuildUnit offer(DetectedCommandPurpose purpose, Optional<String> command) {
    return command.map(text -> offer(purpose, text)).orElse(this);
  }

  /**
   * Suggests a command that CI runs. It replaces a command that was derived from the manifest.
   * Further CI commands for the same purpose are appended with {@code &&}.
   */
  BuildUnit offerFromCi(DetectedCommandPurpose purpose, Optional<String> command) {
    command.ifPresent(
        text ->
            commands.put(
                purpose, fromCi.add(purpose) ? text : commands.get(purpose) + " && " + text));
    return this;
  }

  /**
   * Removes the commands for these purposes, and keeps workspace members and Makefiles from
   * supplying them instead.
   */
  BuildUnit skipPurposes(DetectedCommandPurpose... purposes) {
    for (DetectedCommandPurpose purpose : purposes) {
      commands.remove(purpose);
      skippedPurposes.add(purpose);
    }
    return this;
  }

  BuildUnit addDependencies(Collection<String> names) {
    names.forEach(name -> dependencies.add(name.toLowerCase(Locale.ROOT)));
    return this;
  }

  boolean uses(String... names) {
    return Stream.of(names).anyMatch(dependencies::contains);
  }

  BuildUnit coverAllSubfolders(boolean coversAll) {
    coversFolder = path -> coversAll;
    return this;
  }

  boolean isInside(BuildDetectionFolder other) {
    return folder.selfAndAncestors().anyMatch(other::equals);
  }

  boolean hasMember(BuildUnit other) {
    return family.equals(other.family)
        && !folder.equals(other.folder)
        && other.isInside(folder)
        && coversFolder.test(other.folder.path());
  }
}
