package dev.tenon.board.view;

import static dev.tenon.board.view.GraphLayout.BOX_HEIGHT;
import static dev.tenon.board.view.GraphLayout.BOX_WIDTH;
import static java.util.Objects.requireNonNull;

import dev.tenon.board.view.GraphLayout.Link;
import dev.tenon.board.view.GraphLayout.Place;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Lays out one connected graph from top to bottom, by Sugiyama's method: assign layers, order each
 * layer so that few arrows cross, then move each box towards its neighbours.
 */
final class LayeredGraph {
  private static final int LAYER_HEIGHT = BOX_HEIGHT + 56;
  private static final int GAP = 20;
  private static final int SWEEPS = 24;

  /** A task's box, or a point with no width at which an arrow passes through a layer. */
  private static final class Node {
    final int width;
    final List<Node> above = new ArrayList<>();
    final List<Node> below = new ArrayList<>();
    int layer;
    // The x coordinate of the centre. While the layers are being sorted, it is the node's
    // index in its layer instead.
    double x;

    Node(int width) {
      this.width = width;
    }
  }

  private final Map<String, Node> boxes = new LinkedHashMap<>();
  // The nodes that each arrow passes through, from its tail to its head.
  private final Map<Link, List<Node>> routes = new LinkedHashMap<>();
  private final List<List<Node>> layers = new ArrayList<>();
  private long top;

  LayeredGraph(List<String> ids, List<Link> links) {
    ids.forEach(id -> boxes.put(id, new Node(BOX_WIDTH)));
    assignLayers(links);
    boxes.values().forEach(this::addToLayer);
    links.forEach(link -> routes.put(link, route(box(link.from()), box(link.to()))));
    reduceCrossings();
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      layers.forEach(LayeredGraph::alignWithNeighbours);
    }
    moveTo(0, 0);
  }

  long width() {
    return Math.round(
        nodes().mapToDouble(node -> node.x + node.width / 2.0).max().orElse(0) - left());
  }

  long height() {
    return (layers.size() - 1L) * LAYER_HEIGHT + BOX_HEIGHT;
  }

  void moveTo(long newLeft, long newTop) {
    double shift = newLeft - left();
    nodes().forEach(node -> node.x += shift);
    top = newTop;
  }

  Map<String, Place> places() {
    var places = new LinkedHashMap<String, Place>();
    boxes.forEach(
        (id, box) -> places.put(id, new Place(Math.round(box.x - BOX_WIDTH / 2.0), top(box))));
    return places;
  }

  Map<Link, String> paths() {
    var paths = new LinkedHashMap<Link, String>();
    routes.forEach(
        (link, route) ->
            paths.put(link, route.size() == 1 ? selfLoopPath(route.get(0)) : path(route)));
    return paths;
  }

  /**
   * Puts each box below the boxes of all tasks that it needs. In a cycle, one arrow has to point
   * upwards.
   */
  private void assignLayers(List<Link> links) {
    var order = new ArrayList<String>();
    var seen = new HashSet<String>();
    boxes.keySet().forEach(id -> addAfterItsNeeds(id, links, seen, order));
    List<Link> downward =
        links.stream()
            .filter(link -> !link.from().equals(link.to()))
            .map(
                link ->
                    order.indexOf(link.from()) < order.indexOf(link.to())
                        ? link
                        : new Link(link.to(), link.from()))
            .toList();
    for (String id : order) {
      box(id).layer =
          downward.stream()
              .filter(link -> link.to().equals(id))
              .mapToInt(link -> box(link.from()).layer + 1)
              .max()
              .orElse(0);
    }
    // A box with more outgoing than incoming arrows moves down as far as it can, which reduces the
    // total length of the arrows.
    Collections.reverse(order);
    for (String id : order) {
      List<Link> out = downward.stream().filter(link -> link.from().equals(id)).toList();
      if (out.size() > downward.stream().filter(link -> link.to().equals(id)).count()) {
        box(id).layer = out.stream().mapToInt(link -> box(link.to()).layer - 1).min().orElseThrow();
      }
    }
  }

  private static void addAfterItsNeeds(
      String id, List<Link> links, Set<String> seen, List<String> order) {
    if (seen.add(id)) {
      links.stream()
          .filter(link -> link.to().equals(id))
          .forEach(link -> addAfterItsNeeds(link.from(), links, seen, order));
      order.add(id);
    }
  }

  private void addToLayer(Node node) {
    while (layers.size() <= node.layer) {
      layers.add(new ArrayList<>());
    }
    node.x = layers.get(node.layer).size();
    layers.get(node.layer).add(node);
  }

  private List<Node> route(Node from, Node to) {
    if (from.layer > to.layer) {
      List<Node> route = route(to, from);
      Collections.reverse(route);
      return route;
    }
    var route = new ArrayList<>(List.of(from));
    for (int layer = from.layer + 1; layer <= to.layer; layer++) {
      Node next = to;
      if (layer < to.layer) {
        next = new Node(0);
        next.layer = layer;
        addToLayer(next);
      }
      Node previous = route.get(route.size() - 1);
      previous.below.add(next);
      next.above.add(previous);
      route.add(next);
    }
    return route;
  }

  /**
   * Sorts each layer by the positions of its nodes' neighbours, sweeping alternately downwards and
   * upwards. The order with the fewest crossings is kept.
   */
  private void reduceCrossings() {
    List<List<Node>> best = List.of();
    long fewest = Long.MAX_VALUE;
    for (int sweep = 0; sweep < SWEEPS && fewest > 0; sweep++) {
      boolean down = sweep % 2 == 0;
      for (int step = 0; step < layers.size(); step++) {
        List<Node> layer = layers.get(down ? step : layers.size() - 1 - step);
        layer.forEach(node -> node.x = meanX(down ? node.above : node.below, node.x));
        layer.sort(Comparator.comparingDouble(node -> node.x));
        numberNodes(layer);
      }
      long crossings = layers.stream().mapToLong(LayeredGraph::crossingsBelow).sum();
      if (crossings < fewest) {
        fewest = crossings;
        best = layers.stream().map(List::copyOf).toList();
      }
    }
    Collections.copy(layers, best);
    layers.forEach(LayeredGraph::numberNodes);
  }

  private static void numberNodes(List<Node> layer) {
    for (int at = 0; at < layer.size(); at++) {
      layer.get(at).x = at;
    }
  }

  private static long crossingsBelow(List<Node> layer) {
    long crossings = 0;
    var earlierHeads = new ArrayList<Node>();
    for (Node node : layer) {
      for (Node head : node.below) {
        for (Node earlier : earlierHeads) {
          crossings += earlier.x > head.x ? 1 : 0;
        }
      }
      earlierHeads.addAll(node.below);
    }
    return crossings;
  }

  /**
   * Moves each node to the mean position of its neighbours. Nodes that would overlap are merged
   * into a block, which is placed at the average of their preferred positions.
   */
  private static void alignWithNeighbours(List<Node> layer) {
    record Block(int size, double shift) {}
    double[] packed = new double[layer.size()];
    var blocks = new ArrayDeque<Block>();
    for (int at = 0; at < layer.size(); at++) {
      Node node = layer.get(at);
      packed[at] =
          at == 0 ? 0 : packed[at - 1] + (layer.get(at - 1).width + node.width) / 2.0 + GAP;
      List<Node> neighbours = Stream.concat(node.above.stream(), node.below.stream()).toList();
      var block = new Block(1, meanX(neighbours, node.x) - packed[at]);
      while (!blocks.isEmpty() && blocks.getLast().shift > block.shift) {
        Block before = blocks.removeLast();
        int size = before.size + block.size;
        block = new Block(size, (before.shift * before.size + block.shift * block.size) / size);
      }
      blocks.addLast(block);
    }
    int at = 0;
    for (Block block : blocks) {
      for (int end = at + block.size; at < end; at++) {
        layer.get(at).x = packed[at] + block.shift;
      }
    }
  }

  private static double meanX(List<Node> nodes, double otherwise) {
    return nodes.stream().mapToDouble(node -> node.x).average().orElse(otherwise);
  }

  /**
   * Returns an arrow's SVG path. The arrow curves between layers and runs straight through them, so
   * it never crosses a box.
   */
  private String path(List<Node> route) {
    var path = new StringBuilder();
    for (int at = 1; at < route.size(); at++) {
      Node from = route.get(at - 1);
      Node to = route.get(at);
      boolean down = from.layer < to.layer;
      long startY = top(from) + (down ? BOX_HEIGHT : 0);
      long endY = top(to) + (down ? 0 : BOX_HEIGHT);
      // The last segment is straight, so that the arrowhead lines up with the arrow.
      long curveEndY = endY + (down ? -8 : 8);
      long middleY = (startY + curveEndY) / 2;
      long startX = anchorX(from, to);
      long endX = anchorX(to, from);
      path.append(at == 1 ? "M" : " L")
          .append(point(startX, startY))
          .append(" C")
          .append(point(startX, middleY))
          .append(" ")
          .append(point(endX, middleY))
          .append(" ")
          .append(point(endX, curveEndY))
          .append(" L")
          .append(point(endX, endY));
    }
    return path.toString();
  }

  /** Returns the SVG path for the arrow of a task that needs itself. */
  private String selfLoopPath(Node box) {
    long x = Math.round(box.x + BOX_WIDTH / 2.0);
    long y = top(box) + BOX_HEIGHT / 2;
    return "M"
        + point(x, y - 12)
        + " C"
        + point(x + GAP, y - 12)
        + " "
        + point(x + GAP, y + 12)
        + " "
        + point(x, y + 12);
  }

  /**
   * Returns where an arrow attaches to a box. The arrows on one side of a box are spread along that
   * side, in the order of their other ends.
   */
  private static long anchorX(Node node, Node other) {
    List<Node> side = other.layer > node.layer ? node.below : node.above;
    long before = side.stream().filter(each -> each.x < other.x).count();
    return Math.round(node.x + node.width * ((before + 1.0) / (side.size() + 1) - 0.5));
  }

  private static String point(long x, long y) {
    return x + " " + y;
  }

  private long top(Node node) {
    return top + (long) node.layer * LAYER_HEIGHT;
  }

  private double left() {
    return nodes().mapToDouble(node -> node.x - node.width / 2.0).min().orElse(0);
  }

  private Stream<Node> nodes() {
    return layers.stream().flatMap(List::stream);
  }

  private Node box(String id) {
    return requireNonNull(boxes.get(id));
  }
}
