package dev.tenon.model;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/**
 * A set of files, given as paths, folders and globs ({@code * ** ? [ab] [1-5] {a,b}}) that are
 * relative to the project root.
 */
public final class PathSet {
  private static final int MAX_ALTERNATIVES = 256;

  // Matches names whose extension shows that they are files. A folder name can contain a dot too
  // (`App.Core`, `conf.d`), so a name with any other extension can be a file or a folder.
  private static final Pattern FILE_NAME =
      Pattern.compile(
          "\\*.*\\.[a-z][a-z0-9]*|.+\\.(?:[cm]?[jt]sx?|vue|svelte|astro|html?|s?[ac]ss|less|svg|png|jpe?g"
              + "|gif|ico|mdx?|rst|adoc|txt|pdf|csv|json[c5l]?|ya?ml|toml|xml|ini|cfg|conf|properties"
              + "|lock|mod|sum|sql|graphql|proto|prisma|tf|pyi?|ipynb|rb|erb|php|pl|lua|sh|bash|ps1|bat"
              + "|java|kts?|scala|groovy|gradle|clj|go|rs|zig|[ch](?:c|pp|xx)?|mm?|swift|dart|exs?|erl"
              + "|hs|cs|fs|vb|(?:cs|fs|vb)proj|sln|razor|cshtml|xaml|gd|tscn|tres|cmake|mk|snap)");

  /** One pattern, split at its slashes. {@code isFolder} is true if it ended with a slash. */
  private record Glob(List<String> segments, boolean isFolder) {}

  private final List<Glob> patterns = new ArrayList<>();

  public PathSet(Collection<String> written) {
    for (String pattern : written) {
      var open = new ArrayDeque<>(List.of(pattern.replace('\\', '/')));
      for (int made = 0; !open.isEmpty(); made++) {
        String next = open.remove();
        int close = next.indexOf('}');
        int start = next.lastIndexOf('{', close);
        if (start < 0 || made > MAX_ALTERNATIVES || !next.substring(start, close).contains(",")) {
          patterns.add(new Glob(segments(next), next.endsWith("/")));
        } else {
          for (String choice : next.substring(start + 1, close).split(",", -1)) {
            open.add(next.substring(0, start) + choice + next.substring(close + 1));
          }
        }
      }
    }
  }

  /** Whether a pattern stays inside the project. */
  public static boolean staysInside(String pattern) {
    String path = pattern.replace('\\', '/');
    return !path.startsWith("/")
        && !path.startsWith("~/")
        && !path.startsWith(":/", 1)
        && !("/" + path + "/").contains("/../");
  }

  public boolean isEmpty() {
    return patterns.isEmpty();
  }

  /** Whether a pattern matches the file or a folder that contains the file. */
  public boolean contains(String file) {
    var path = new Glob(segments(file), false);
    return patterns.stream().anyMatch(pattern -> intersect(pattern, path, false));
  }

  /** Whether some file could belong to both sets. */
  public boolean overlaps(PathSet other) {
    return patterns.stream()
        .anyMatch(a -> other.patterns.stream().anyMatch(b -> intersect(a, b, true)));
  }

  private static List<String> segments(String path) {
    return Arrays.stream(path.split("/"))
        .filter(part -> !part.isEmpty() && !part.equals("."))
        .toList();
  }

  /**
   * Whether some path matches both globs. Unless {@code bothPatterns} is set, the second is a
   * literal file path. {@code reached[i][j]} is true if the first i segments of one glob and the
   * first j segments of the other can match the same path.
   */
  private static boolean intersect(Glob one, Glob other, boolean bothPatterns) {
    List<String> a = one.segments;
    List<String> b = other.segments;
    boolean[][] reached = new boolean[a.size() + 2][b.size() + 2];
    reached[0][0] = true;
    for (int i = 0; i <= a.size(); i++) {
      for (int j = 0; j <= b.size(); j++) {
        if (!reached[i][j]) {
          continue;
        }
        boolean aEnded = i == a.size();
        boolean bEnded = j == b.size();
        if (aEnded && (bEnded || !bothPatterns || mayBeFolder(one, b, j))) {
          return true;
        }
        if (bEnded && bothPatterns && mayBeFolder(other, a, i)) {
          return true;
        }
        boolean aDeep = !aEnded && a.get(i).equals("**");
        boolean bDeep = !bEnded && bothPatterns && b.get(j).equals("**");
        if (aDeep || bDeep) {
          reached[i + 1][j] = true;
          reached[i][j + 1] = true;
        } else if (!aEnded && !bEnded && segmentsMatch(a.get(i), b.get(j), bothPatterns)) {
          reached[i + 1][j + 1] = true;
        }
      }
    }
    return false;
  }

  /**
   * Whether the glob can be a folder that contains the rest of {@code other}, after the first
   * {@code matched} segments. If every name counted as a possible folder, `README.md` would overlap
   * with a glob for all Java files.
   */
  private static boolean mayBeFolder(Glob glob, List<String> other, int matched) {
    List<String> own = glob.segments;
    if (glob.isFolder || own.isEmpty() || !(own.contains("**") || other.contains("**"))) {
      return true;
    }
    String name = own.get(own.size() - 1);
    boolean isFolderInOther =
        matched > 0
            && other.get(matched - 1).contains(".")
            && segmentsMatch(name, other.get(matched - 1), true);
    return isFolderInOther || !FILE_NAME.matcher(name).matches();
  }

  private static boolean segmentsMatch(String a, String b, boolean bothPatterns) {
    // Compare the text first, because `[id].tsx` can be a literal file name as well as a glob.
    if (a.equals(b) || (bothPatterns && a.equalsIgnoreCase(b))) {
      return true;
    }
    if (!bothPatterns || !isGlob(b)) {
      return isGlob(a) && regex(a).matcher(b).matches();
    }
    if (!isGlob(a)) {
      return regex(b).matcher(a).matches();
    }
    String[] x = a.split("[*?]|\\[.*?]", -1);
    String[] y = b.split("[*?]|\\[.*?]", -1);
    String xEnd = x[x.length - 1];
    String yEnd = y[y.length - 1];
    return (x[0].startsWith(y[0]) || y[0].startsWith(x[0]))
        && (xEnd.endsWith(yEnd) || yEnd.endsWith(xEnd));
  }

  private static boolean isGlob(String segment) {
    return segment.contains("*") || segment.contains("?") || segment.contains("[");
  }

  private static Pattern regex(String glob) {
    Matcher part = Pattern.compile("\\*+|\\[(!?)([\\w-]+)]|.", Pattern.DOTALL).matcher(glob);
    var regex = new StringBuilder();
    while (part.find()) {
      if (part.group(2) != null) {
        regex.append(
            bracketRegex(
                part.group(), (part.group(1).isEmpty() ? "[" : "[^") + part.group(2) + "]"));
      } else {
        regex.append(
            part.group().startsWith("*")
                ? ".*"
                : part.group().equals("?") ? "." : Pattern.quote(part.group()));
      }
    }
    return Pattern.compile(regex.toString(), Pattern.DOTALL);
  }

  /**
   * Returns a regex that matches one character of the set, or the literal text. `[user-id]` is
   * matched only literally, because `r-i` is not a valid range.
   */
  private static String bracketRegex(String text, String set) {
    try {
      return Pattern.compile("(?:" + set + "|" + Pattern.quote(text) + ")").pattern();
    } catch (PatternSyntaxException invalidRange) {
      return Pattern.quote(text);
    }
  }
}
