package dev.tenon.board.view;

import static java.util.stream.Collectors.joining;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.elk.alg.layered.LayeredLayoutProvider;
import org.eclipse.elk.alg.layered.options.FixedAlignment;
import org.eclipse.elk.alg.layered.options.LayeredMetaDataProvider;
import org.eclipse.elk.alg.layered.options.LayeredOptions;
import org.eclipse.elk.core.data.LayoutMetaDataService;
import org.eclipse.elk.core.options.Direction;
import org.eclipse.elk.core.util.NullElkProgressMonitor;
import org.eclipse.elk.graph.ElkEdge;
import org.eclipse.elk.graph.ElkEdgeSection;
import org.eclipse.elk.graph.ElkNode;
import org.eclipse.elk.graph.util.ElkGraphUtil;
import org.jspecify.annotations.Nullable;

/** Where a graph's boxes and lines go, as the Eclipse Layout Kernel places them. */
public record GraphLayout(
    long width, long height, Map<String, Place> places, Map<Link, String> paths) {
  public static final int BOX_WIDTH = 204;
  public static final int BOX_HEIGHT = 68;

  // A live page asks again at each change of status, which moves nothing.
  private static List<?> lastAsked = List.of();
  private static @Nullable GraphLayout last;

  public record Place(long x, long y) {}

  public record Link(String from, String to) {}

  static {
    LayoutMetaDataService.getInstance()
        .registerLayoutMetaDataProviders(new LayeredMetaDataProvider());
  }

  static synchronized GraphLayout of(List<String> ids, List<Link> links) {
    if (last == null || !lastAsked.equals(List.of(ids, links))) {
      last = compute(ids, links);
      lastAsked = List.of(ids, links);
    }
    return last;
  }

  private static GraphLayout compute(List<String> ids, List<Link> links) {
    ElkNode graph = ElkGraphUtil.createGraph();
    graph
        .setProperty(LayeredOptions.DIRECTION, Direction.DOWN)
        .setProperty(LayeredOptions.NODE_PLACEMENT_BK_FIXED_ALIGNMENT, FixedAlignment.BALANCED)
        .setProperty(LayeredOptions.SPACING_NODE_NODE_BETWEEN_LAYERS, 32.0)
        .setProperty(LayeredOptions.SPACING_EDGE_NODE_BETWEEN_LAYERS, 16.0);
    var nodes = new LinkedHashMap<String, ElkNode>();
    for (String id : ids) {
      ElkNode node = ElkGraphUtil.createNode(graph);
      node.setDimensions(BOX_WIDTH, BOX_HEIGHT);
      nodes.put(id, node);
    }
    var edges = new LinkedHashMap<Link, ElkEdge>();
    links.forEach(
        link ->
            edges.put(
                link, ElkGraphUtil.createSimpleEdge(nodes.get(link.from), nodes.get(link.to))));
    new LayeredLayoutProvider().layout(graph, new NullElkProgressMonitor());

    var places = new HashMap<String, Place>();
    nodes.forEach(
        (id, node) -> places.put(id, new Place(Math.round(node.getX()), Math.round(node.getY()))));
    var paths = new LinkedHashMap<Link, String>();
    edges.forEach((link, edge) -> paths.put(link, path(edge.getSections().get(0))));
    return new GraphLayout(
        Math.round(graph.getWidth()), Math.round(graph.getHeight()), places, paths);
  }

  private static String path(ElkEdgeSection line) {
    return "M"
        + point(line.getStartX(), line.getStartY())
        + line.getBendPoints().stream()
            .map(bend -> " L" + point(bend.getX(), bend.getY()))
            .collect(joining())
        + " L"
        + point(line.getEndX(), line.getEndY());
  }

  private static String point(double x, double y) {
    return Math.round(x) + " " + Math.round(y);
  }
}
