package dev.tenon.board.view;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The positions of a graph's boxes and arrows. Each group of connected tasks is laid out in layers.
 * The groups are placed from left to right, and wrap into a new row when a row is full.
 *
 * @param places the top left corner of each task's box
 * @param paths each arrow as SVG path data
 */
public record GraphLayout(
    long width, long height, Map<String, Place> places, Map<Link, String> paths) {
  public static final int BOX_WIDTH = 204;
  public static final int BOX_HEIGHT = 68;

  private static final int MARGIN = 24;
  private static final int ROW_WIDTH = 5 * (BOX_WIDTH + MARGIN) + MARGIN;

  // The last layout is cached. The page is rendered again whenever a task's status changes, but
  // that does not change the layout.
  private static List<?> cachedInput = List.of();
  private static @Nullable GraphLayout cachedLayout;

  public record Place(long x, long y) {}

  public record Link(String from, String to) {}

  static synchronized GraphLayout of(List<String> ids, List<Link> links) {
    if (cachedLayout == null || !cachedInput.equals(List.of(ids, links))) {
      cachedLayout = compute(ids, links);
      cachedInput = List.of(ids, links);
    }
    return cachedLayout;
  }

  private static GraphLayout compute(List<String> ids, List<Link> links) {
    var places = new HashMap<String, Place>();
    var paths = new LinkedHashMap<Link, String>();
    long width = 0;
    long height = 0;
    long left = MARGIN;
    long top = MARGIN;
    for (List<String> group : connectedGroups(ids, links)) {
      var graph =
          new LayeredGraph(
              group, links.stream().filter(link -> group.contains(link.from)).toList());
      if (left > MARGIN && left + graph.width() + MARGIN > Math.max(ROW_WIDTH, width)) {
        left = MARGIN;
        top = height;
      }
      graph.moveTo(left, top);
      places.putAll(graph.places());
      paths.putAll(graph.paths());
      left += graph.width() + MARGIN;
      width = Math.max(width, left);
      height = Math.max(height, top + graph.height() + MARGIN);
    }
    return new GraphLayout(width, height, places, paths);
  }

  /**
   * Splits the graph into connected groups. The groups, and the ids in each, keep the order of
   * {@code ids}.
   */
  private static List<List<String>> connectedGroups(List<String> ids, List<Link> links) {
    var groupOf = new LinkedHashMap<String, Set<String>>();
    ids.forEach(id -> groupOf.put(id, new LinkedHashSet<>(List.of(id))));
    for (Link link : links) {
      Set<String> joined = requireNonNull(groupOf.get(link.from));
      joined.addAll(requireNonNull(groupOf.get(link.to)));
      joined.forEach(id -> groupOf.put(id, joined));
    }
    return groupOf.values().stream()
        .distinct()
        .map(group -> ids.stream().filter(group::contains).toList())
        .toList();
  }
}
