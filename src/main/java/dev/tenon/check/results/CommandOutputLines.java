package dev.tenon.check.results;

import static java.util.stream.Collectors.groupingBy;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The lines of a command's output, with the search methods that the parsers share. */
record CommandOutputLines(List<String> all) {
  private static final int LONGEST_BLOCK = 200;
  private static final Pattern PREFIXED = Pattern.compile("([\\w@./-]+)(?:[ :][\\w:-]+)?: (.+)");
  private static final Pattern RAN = Pattern.compile("(\\d{1,9}) (?:passed|failed|errors?)\\b");

  boolean has(Pattern line) {
    return matching(line).findAny().isPresent();
  }

  Stream<Matcher> matching(Pattern line) {
    return all.stream().map(line::matcher).filter(Matcher::matches);
  }

  /** Returns the lines after line {@code at}, for as long as they match the predicate. */
  Stream<String> after(int at, Predicate<String> belongs) {
    return all.subList(at + 1, Math.min(all.size(), at + 1 + LONGEST_BLOCK)).stream()
        .takeWhile(belongs);
  }

  /** Returns the lines that follow line {@code at} and are indented further than it. */
  Stream<String> nested(int at) {
    int depth = indent(all.get(at));
    return after(at, line -> line.isBlank() || indent(line) > depth);
  }

  /** Adds up phrases such as "3 passed" and "1 failed" in the lines that hold totals. */
  int countRan(Pattern totals) {
    return matching(totals)
        .flatMap(line -> RAN.matcher(line.group()).results())
        .mapToInt(count -> Integer.parseInt(count.group(1)))
        .sum();
  }

  /**
   * Splits the output by package, for workspace runners such as pnpm and Turborepo that put the
   * package's name before each line.
   */
  Map<String, CommandOutputLines> byPackage() {
    return matching(PREFIXED)
        .collect(
            groupingBy(
                line -> line.group(1),
                TreeMap::new,
                Collectors.collectingAndThen(
                    Collectors.mapping(line -> line.group(2), Collectors.toList()),
                    CommandOutputLines::new)));
  }

  static int indent(String line) {
    return line.length() - line.stripLeading().length();
  }
}
