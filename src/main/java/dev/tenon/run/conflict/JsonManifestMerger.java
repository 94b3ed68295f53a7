package dev.tenon.run.conflict;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.text.TextLines;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import tools.jackson.core.JacksonException;
import tools.jackson.core.util.DefaultIndenter;
import tools.jackson.core.util.DefaultPrettyPrinter;
import tools.jackson.core.util.Separators;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/**
 * Merges a JSON manifest member by member. A line merge often fails, because adding a last member
 * also adds a comma to the line before it. The result is formatted as package managers format it.
 */
final class JsonManifestMerger {
  private static final JsonMapper MAPPER = JsonMapper.builder().build();
  private static final Pattern INDENT = Pattern.compile("\\n([ \\t]+)");

  private JsonManifestMerger() {}

  static boolean handles(String path) {
    return path.matches("(?:.*/)?(?:package|composer|deno)\\.json");
  }

  /**
   * Returns the merged content. It is empty if the two sides gave a member different values, or if
   * one of the versions is not valid JSON.
   */
  static Optional<byte[]> merge(byte[] base, byte[] ours, byte[] theirs) {
    String text = new String(ours, UTF_8);
    var indenter =
        new DefaultIndenter(
            INDENT.matcher(text).results().findFirst().map(found -> found.group(1)).orElse("  "),
            TextLines.lineEndOf(text));
    var printer =
        new DefaultPrettyPrinter(
                Separators.createDefaultInstance()
                    .withObjectNameValueSpacing(Separators.Spacing.AFTER)
                    .withObjectEmptySeparator("")
                    .withArrayEmptySeparator(""))
            .withObjectIndenter(indenter)
            .withArrayIndenter(indenter);
    try {
      return merge(MAPPER.readTree(base), MAPPER.readTree(ours), MAPPER.readTree(theirs))
          .map(
              merged ->
                  (MAPPER.writer().with(printer).writeValueAsString(merged)
                          + text.substring(text.stripTrailing().length()))
                      .getBytes(UTF_8));
    } catch (JacksonException noJson) {
      return Optional.empty();
    }
  }

  /** Merges three versions of a value. An absent member is represented by a missing node. */
  private static Optional<JsonNode> merge(JsonNode base, JsonNode ours, JsonNode theirs) {
    if (theirs.equals(base) || theirs.equals(ours)) {
      return Optional.of(ours);
    }
    if (ours.equals(base)) {
      return Optional.of(theirs);
    }
    if (!ours.isObject() || !theirs.isObject()) {
      return Optional.empty();
    }
    Set<String> names =
        isSorted(ours) && isSorted(theirs) ? new TreeSet<>() : new LinkedHashSet<>();
    names.addAll(ours.propertyNames());
    names.addAll(theirs.propertyNames());
    ObjectNode merged = MAPPER.createObjectNode();
    for (String name : names) {
      Optional<JsonNode> member = merge(base.path(name), ours.path(name), theirs.path(name));
      if (member.isEmpty()) {
        return member;
      }
      if (!member.get().isMissingNode()) {
        merged.set(name, member.get());
      }
    }
    return Optional.of(merged);
  }

  private static boolean isSorted(JsonNode object) {
    return List.copyOf(object.propertyNames())
        .equals(object.propertyNames().stream().sorted().toList());
  }
}
