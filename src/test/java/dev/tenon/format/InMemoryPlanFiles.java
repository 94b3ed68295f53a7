package dev.tenon.format;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A version of a plan's files that lies on no disk. */
record InMemoryPlanFiles(Map<Path, byte[]> files) implements PlanFileSource {
  @Override
  public Optional<byte[]> bytes(Path file) {
    return Optional.ofNullable(files.get(file));
  }

  @Override
  public List<Path> list(Path folder) {
    return files.keySet().stream()
        .filter(file -> folder.equals(file.getParent()))
        .sorted()
        .toList();
  }

  PlanFileEditBuffer at(Path entry, Path root, String part) {
    return new PlanFileEditBuffer(
        new PlanFileEditBuffer.Location(entry, root, part, Path::toString), this, this);
  }
}
