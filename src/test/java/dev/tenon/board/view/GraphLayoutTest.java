package dev.tenon.board.view;

import static dev.tenon.board.view.GraphLayout.BOX_HEIGHT;
import static dev.tenon.board.view.GraphLayout.BOX_WIDTH;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.board.view.GraphLayout.Link;
import java.awt.Point;
import java.awt.Rectangle;
import java.awt.geom.Line2D;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class GraphLayoutTest {
  @Test
  void inAnyGraphBoxesStandApartAndArrowsJoinThemWithoutCrossingABox() {
    var random = new Random(1);
    for (int round = 0; round < 40; round++) {
      List<String> ids = ids(1 + random.nextInt(20));
      // Random links include cycles, and tasks that need themselves.
      List<Link> links =
          Stream.generate(
                  () ->
                      new Link(
                          ids.get(random.nextInt(ids.size())), ids.get(random.nextInt(ids.size()))))
              .limit(random.nextInt(30))
              .distinct()
              .toList();
      GraphLayout layout = GraphLayout.of(ids, links);
      var page = new Rectangle((int) layout.width(), (int) layout.height());
      List<Rectangle> boxes = ids.stream().map(id -> box(layout, id, 0)).toList();
      assertThat(boxes)
          .allMatch(page::contains)
          .allMatch(box -> boxes.stream().filter(box::intersects).count() == 1);
      for (Link link : links) {
        List<Point> points = points(layout.paths().get(link));
        assertThat(points).allMatch(page::contains);
        assertThat(box(layout, link.from(), 1).contains(points.get(0))).isTrue();
        assertThat(box(layout, link.to(), 1).contains(points.get(points.size() - 1))).isTrue();
        for (int at = 1; at < points.size(); at++) {
          var line = new Line2D.Double(points.get(at - 1), points.get(at));
          assertThat(ids).noneMatch(id -> box(layout, id, -1).intersectsLine(line));
        }
      }
    }
  }

  @Test
  void aTaskStandsBelowWhatItNeedsAndArrowsDoNotCrossNeedlessly() {
    List<Link> links =
        List.of(
            new Link("T6", "T1"),
            new Link("T6", "T2"),
            new Link("T1", "T4"),
            new Link("T2", "T3"),
            new Link("T5", "T3"));
    GraphLayout layout = GraphLayout.of(ids(6), links);
    assertThat(links)
        .allMatch(link -> box(layout, link.from(), 0).getMaxY() < box(layout, link.to(), 0).y);
    assertThat(box(layout, "T5", 0).y).isEqualTo(box(layout, "T2", 0).y);
    assertThat(box(layout, "T1", 0).x < box(layout, "T2", 0).x)
        .isEqualTo(box(layout, "T4", 0).x < box(layout, "T3", 0).x);
  }

  @Test
  void independentTasksFillRows() {
    GraphLayout layout = GraphLayout.of(ids(30), List.of());
    assertThat(layout.places().values().stream().map(GraphLayout.Place::y).distinct()).hasSize(6);
  }

  private static List<String> ids(int count) {
    return IntStream.rangeClosed(1, count).mapToObj(number -> "T" + number).toList();
  }

  private static Rectangle box(GraphLayout layout, String id, int margin) {
    GraphLayout.Place place = layout.places().get(id);
    var box = new Rectangle((int) place.x(), (int) place.y(), BOX_WIDTH, BOX_HEIGHT);
    box.grow(margin, margin);
    return box;
  }

  private static List<Point> points(String path) {
    return Pattern.compile("(-?\\d+) (-?\\d+)")
        .matcher(path)
        .results()
        .map(point -> new Point(Integer.parseInt(point.group(1)), Integer.parseInt(point.group(2))))
        .toList();
  }
}
