package dev.tenon.document;

import static java.util.stream.Collectors.joining;

import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import org.jspecify.annotations.Nullable;

/**
 * A document to plan from. Its text is stored with the flow, since standard input comes only once.
 *
 * @param path its path from the project's root, if it lies inside the project
 */
@StoredAs("Source")
public record SourceDocument(String name, @Nullable String path, String text) {
  public SourceDocument {
    // Text that was copied from a terminal carries colour codes, which would hide its structure.
    text = Strings.printable(text.lines().collect(joining("\n")));
  }
}
