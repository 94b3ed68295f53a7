package dev.tenon.git;

import dev.tenon.system.Json;
import java.io.File;
import java.util.List;
import java.util.TreeSet;

/**
 * The sizes and modification times of a checkout's uncommitted files at one moment. It is used
 * later to find out what has changed.
 */
public record CheckoutFingerprint(Repository repository, Json files) {
  public static CheckoutFingerprint of(Repository repository) {
    var files = new Json();
    repository
        .uncommittedPaths()
        .keySet()
        .forEach(path -> files.put(path, sizeAndTime(repository, path)));
    return new CheckoutFingerprint(repository, files);
  }

  /**
   * Returns the paths that were changed, added or removed since the fingerprint was taken. Paths
   * that had no uncommitted changes then, and have none now, are left out.
   */
  public List<String> changedPaths() {
    var paths = new TreeSet<>(repository.uncommittedPaths().keySet());
    paths.addAll(files.names());
    return paths.stream()
        .filter(path -> !sizeAndTime(repository, path).equals(files.string(path)))
        .toList();
  }

  private static String sizeAndTime(Repository repository, String path) {
    File file = repository.topFolder().resolve(path).toFile();
    return file.isDirectory() ? "folder" : file.length() + " " + file.lastModified();
  }
}
