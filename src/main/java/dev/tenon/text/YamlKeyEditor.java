package dev.tenon.text;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.text.YamlNode.Kind;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Changes one key in a YAML text, and preserves its comments, key order, layout and line ends. */
public final class YamlKeyEditor {
  private final TextLines lines;
  private final String file;
  private final Optional<YamlNode> root;
  private final YamlSplicer splice;

  private YamlKeyEditor(String text, String file) {
    Yaml.parse(text, file, 1);
    this.lines = new TextLines(text, file);
    this.file = file;
    this.root = YamlNode.root(lines, file);
    this.splice = new YamlSplicer(lines, root);
  }

  /**
   * Returns the text with the key set to a value.
   *
   * @param key the path of keys from the top-level mapping, in which a number selects an item of a
   *     list
   * @param value a String, a Boolean, a Number, or a list whose items are strings or maps of
   *     strings and lists
   */
  public static String set(String text, String fileName, List<String> key, Object value) {
    var edit = new YamlKeyEditor(text, fileName);
    Object wanted =
        withValue(edit.plainValue(), key, value instanceof List<?> ? value : String.valueOf(value));
    if (wanted.equals(edit.plainValue())) {
      return text;
    }
    edit.root.ifPresentOrElse(
        top -> edit.set(top, key, value), () -> edit.splice.append(key, value));
    return edit.verified(key, wanted);
  }

  /** Returns the text with a mapping added to the end of an existing list. */
  public static String append(
      String text, String fileName, List<String> key, Map<String, Object> item) {
    var edit = new YamlKeyEditor(text, fileName);
    YamlNode list = edit.root.orElseThrow();
    for (String step : key) {
      list = list.child(step);
    }
    edit.splice.addItem(list, item);
    var position = new ArrayList<>(key);
    position.add(String.valueOf(list.parts().size()));
    return edit.verified(key, withValue(edit.plainValue(), position, item));
  }

  /** Returns the text without the key. Mappings that become empty are removed too. */
  public static String remove(String text, String fileName, List<String> key) {
    var edit = new YamlKeyEditor(text, fileName);
    YamlNode node = edit.root.orElse(null);
    YamlNode holder = node;
    int depth = 0;
    for (int step = 0; step < key.size(); step++) {
      int at = node == null || node.kind() != Kind.MAPPING ? -1 : node.find(key.get(step));
      if (node == null || at < 0) {
        return text;
      }
      if (node.parts().size() > 2) {
        holder = node;
        depth = step;
      }
      node = node.parts().get(at + 1);
    }
    if (holder == null) {
      return text;
    }
    edit.splice.remove(holder, holder.find(key.get(depth)));
    return edit.verified(key, withValue(edit.plainValue(), key.subList(0, depth + 1), null));
  }

  private void set(YamlNode mapping, List<String> key, Object value) {
    int at = mapping.find(key.get(0));
    if (at < 0) {
      splice.add(mapping, key, value);
      return;
    }
    YamlNode name = mapping.parts().get(at);
    YamlNode old = mapping.parts().get(at + 1);
    List<String> rest = key.subList(1, key.size());
    if (rest.isEmpty()) {
      splice.replace(name, old, value);
    } else if (old.kind() == Kind.MAPPING) {
      set(old, rest, value);
    } else if (old.kind() == Kind.LIST && rest.size() > 1 && rest.get(0).matches("\\d+")) {
      set(old.child(rest.get(0)), rest.subList(1, rest.size()), value);
    } else if (old.kind() == Kind.NOTHING) {
      splice.addUnderEmptyKey(mapping, name, old, rest, value);
    } else {
      throw new InputException(
          ErrorCode.BAD_VALUE,
          file,
          lines.lineAt(name.start()) + 1,
          "`" + name.text() + "` is not a section, so `" + rest.get(0) + "` cannot be set in it",
          "remove `" + name.text() + "` first, or edit the file by hand");
    }
  }

  private Object plainValue() {
    return root.map(YamlNode::plainValue).orElse(Map.of());
  }

  private static Object withValue(@Nullable Object old, List<String> key, @Nullable Object value) {
    if (old instanceof List<?> list && key.get(0).matches("\\d+") && value != null) {
      var items = new ArrayList<Object>(list);
      int at = Integer.parseInt(key.get(0));
      if (at == items.size()) {
        items.add(value);
      } else {
        items.set(at, withValue(items.get(at), key.subList(1, key.size()), value));
      }
      return items;
    }
    var entries = new LinkedHashMap<Object, Object>();
    if (old instanceof Map<?, ?> map) {
      entries.putAll(map);
    }
    String first = key.get(0);
    if (key.size() > 1) {
      entries.put(first, withValue(entries.get(first), key.subList(1, key.size()), value));
    } else if (value == null) {
      entries.remove(first);
    } else {
      entries.put(first, value);
    }
    return entries;
  }

  private String verified(List<String> key, Object wanted) {
    String edited = splice.result();
    if (!parsesTo(edited, wanted)) {
      throw new InputException(
          ErrorCode.CANNOT_EDIT,
          "`" + String.join(".", key) + "` cannot be changed in " + file + " as it is written",
          "edit the file by hand; it may use an anchor there, or have the key twice");
    }
    return edited;
  }

  private boolean parsesTo(String edited, Object wanted) {
    try {
      return new YamlKeyEditor(edited, file).plainValue().equals(wanted);
    } catch (InputException unreadable) {
      return false;
    }
  }
}
