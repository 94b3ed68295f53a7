package dev.tenon.document;

import static java.util.stream.Collectors.joining;

import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import org.jspecify.annotations.Nullable;

/**
 * A document that a plan is made from. Its text is stored with the flow, because standard input can
 * be read only once.
 *
 * @param path its path from the project's root, or null if it is not a file inside the project
 */
@StoredAs("Source")
public record SourceDocument(String name, @Nullable String path, String text) {
  public SourceDocument {
    // Text copied from a terminal can contain colour codes, which would hide its structure.
    text = Strings.printable(text.lines().collect(joining("\n")));
  }
}
